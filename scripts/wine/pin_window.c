/* Stands in for cie-desktop --pin-window, which needs the WebView2 that Wine lacks.
 * It types the title of the window that was named as its owner: provider.c puts the PIN there. */
#include "check.h"

int main(void) {
    char line[1024], pin[16];
    while (fgets(line, sizeof line, stdin)) {
        if (!strstr(line, "\"ask-pin\"")) {
            continue;
        }
        const char *field = strstr(line, "\"owner_window\":");
        CHECK(field);
        HWND owner = (HWND)strtoll(strchr(field, ':') + 1, NULL, 10);
        CHECK(IsWindow(owner) && !IsWindowEnabled(owner));
        CHECK(SendMessageTimeoutA(owner, WM_GETTEXT, sizeof pin, (LPARAM)pin, SMTO_NORMAL, 30000, NULL));
        printf("{\"digits\":\"%s\"}\n", pin);
        fflush(stdout);
    }
    return 0;
}
