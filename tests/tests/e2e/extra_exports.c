/* A program written for the official module. It prints only when a check fails.
 * The result codes are spelled as numbers, because such a program has them compiled in.
 */
#include <cie-pkcs11.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned long word;
struct attribute { word type; void *value; word length; };
struct mechanism { word type; void *parameter; word length; };
enum { CKA_ID = 0x102, CKA_SIGN = 0x108, CKF_SERIAL_SESSION = 4, CKU_USER = 1, CKM_SHA256_RSA_PKCS = 0x40 };

word C_Initialize(void *arguments);
word C_Finalize(void *reserved);
word C_GetSlotList(unsigned char with_token, word *slots, word *count);
word C_OpenSession(word slot, word flags, void *application, void *notify, word *session);
word C_Login(word session, word user, const char *pin, word length);
word C_FindObjectsInit(word session, struct attribute *wanted, word count);
word C_FindObjects(word session, word *objects, word room, word *count);
word C_FindObjectsFinal(word session);
word C_SignInit(word session, struct mechanism *mechanism, word key);
word C_Sign(word session, const char *data, word length, unsigned char *signature, word *size);

#define EXPECT(expected, expression) expect(expected, expression, #expression, __LINE__)

static const char *nis;
static int last_percent, reports, completions;

static void expect(word expected, word found, const char *expression, int line) {
    if (found != expected) {
        fprintf(stderr, "line %d: %s is %#lx, not %#lx\n", line, expression, found, expected);
        exit(1);
    }
}

static cie_result progress(int percent, const char *text) {
    EXPECT(1, percent >= last_percent && percent <= 100 && strlen(text) > 0);
    last_percent = percent;
    reports++;
    return 0;
}

static cie_result done(const char *id, const char *full_name, const char *document_number) {
    EXPECT(0, strcmp(id, nis));
    EXPECT(0, strcmp(full_name, "PROVA ESEMPIO"));
    EXPECT(9, strlen(document_number));
    completions++;
    return 0;
}

static void expect_progress(void) {
    EXPECT(1, reports > 1);
    EXPECT(100, last_percent);
    last_percent = reports = 0;
}

static void sign_to_file(const char *digits, const char *message) {
    word slot, session, key, count = 1, size = 256;
    unsigned char yes = 1, *signature = malloc(size);
    struct attribute wanted[] = {{CKA_ID, "CIE0", 4}, {CKA_SIGN, &yes, 1}};
    struct mechanism mechanism = {CKM_SHA256_RSA_PKCS, NULL, 0};
    EXPECT(0, C_Initialize(NULL));
    EXPECT(0, C_GetSlotList(1, &slot, &count));
    EXPECT(0, C_OpenSession(slot, CKF_SERIAL_SESSION, NULL, NULL, &session));
    EXPECT(0, C_Login(session, CKU_USER, digits, strlen(digits)));
    EXPECT(0, C_FindObjectsInit(session, wanted, 2));
    EXPECT(0, C_FindObjects(session, &key, 1, &count));
    EXPECT(0, C_FindObjectsFinal(session));
    EXPECT(0, C_SignInit(session, &mechanism, key));
    EXPECT(0, C_Sign(session, message, strlen(message), signature, &size));
    EXPECT(0, C_Finalize(NULL));
    FILE *file = fopen("signature", "wb");
    EXPECT(size, fwrite(signature, 1, size, file));
    fclose(file);
    free(signature);
}

static void whole_life(const char *pin, const char *puk, const char *message) {
    int tries = -7;
    EXPECT(0, VerificaCIEAbilitata(nis));
    EXPECT(0, VerificaCIEAbilitata(NULL));
    EXPECT(0x06, DisabilitaCIE(nis));
    EXPECT(0xA1, AbilitaCIE("", "2718364x", &tries, NULL, done));
    EXPECT(0xA2, AbilitaCIE("", "3645", &tries, NULL, done));
    EXPECT(1, AbilitaCIE(NULL, NULL, NULL, NULL, NULL) != 0);
    EXPECT(0xA0, AbilitaCIE("", "27180000", &tries, NULL, done));
    EXPECT(2, tries);
    EXPECT(0, AbilitaCIE(NULL, pin, &tries, progress, done));
    expect_progress();
    EXPECT(1, VerificaCIEAbilitata(nis));
    EXPECT(0xF0, AbilitaCIE("", pin, &tries, NULL, NULL));
    EXPECT(1, completions);

    EXPECT(0xA2, CambioPIN(pin, "509", &tries, NULL));
    EXPECT(0, CambioPIN(pin, "50926413", &tries, progress));
    expect_progress();
    EXPECT(0xA0, CambioPIN(pin, "60418273", &tries, NULL));
    EXPECT(0xA0, CambioPIN(pin, "60418273", &tries, NULL));
    EXPECT(1, tries);
    EXPECT(0xA4, CambioPIN(pin, "60418273", NULL, NULL));
    EXPECT(0xA0, SbloccoPIN("90810000", "60418273", &tries, NULL));
    EXPECT(9, tries);
    EXPECT(0, SbloccoPIN(puk, "60418273", &tries, progress));
    expect_progress();

    sign_to_file("8273", message);
    EXPECT(0, DisabilitaCIE(nis));
    EXPECT(0, VerificaCIEAbilitata(nis));
}

static void every_job_fails(word code) {
    EXPECT(code, AbilitaCIE("", "27183645", NULL, NULL, NULL));
    EXPECT(code, CambioPIN("27183645", "50926413", NULL, NULL));
    EXPECT(code, SbloccoPIN("90817263", "50926413", NULL, NULL));
}

/* Arguments: a result code in hex, or the test card's NIS, PIN and PUK and a message to sign. */
int main(int count, char **arguments) {
    if (count == 2) {
        every_job_fails(strtoul(arguments[1], NULL, 16));
    } else {
        nis = arguments[1];
        whole_life(arguments[2], arguments[3], arguments[4]);
    }
    return 0;
}
