/* Runs a command while DLLs are loaded, as by an open browser:  hold COMMAND DLL... */
#include "check.h"

int main(int count, char **arguments) {
    CHECK(count > 2);
    for (int index = 2; index < count; index++) {
        CHECK(LoadLibraryA(arguments[index]));
    }
    return system(arguments[1]);
}
