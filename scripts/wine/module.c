/* Signs through the PKCS#11 DLL:  module DLL PIN
 * Reads message, writes module.der (the certificate) and module.sig.
 *
 * The declarations follow PKCS#11 2.40 and share nothing with the module's, so that a mistake in
 * its packing or in the width of CK_ULONG shows. */
#include "check.h"

typedef unsigned long Number;
_Static_assert(sizeof(Number) == 4, "CK_ULONG has 32 bits on Windows");

#pragma pack(push, 1)
typedef struct { BYTE major, minor; } Version;
typedef struct { Number type; void *value; Number length; } Attribute;
typedef struct { Number type; void *parameter; Number length; } Mechanism;
typedef struct { void *mutex_callbacks[4]; Number flags; void *reserved; } InitializeArguments;
typedef struct {
    Version cryptoki;
    char manufacturer[32];
    Number flags;
    char description[32];
    Version library;
} Info;
typedef struct {
    char label[32], manufacturer[32], model[16], serial[16];
    Number flags, sessions[4], max_pin, min_pin, memory[4];
    Version hardware, firmware;
    char time[16];
} TokenInfo;
typedef struct {
    Version version;
    Number (*Initialize)(void *);
    Number (*Finalize)(void *);
    Number (*GetInfo)(Info *);
    void *GetFunctionList;
    Number (*GetSlotList)(BYTE, Number *, Number *);
    void *GetSlotInfo;
    Number (*GetTokenInfo)(Number, TokenInfo *);
    void *GetMechanismList, *GetMechanismInfo, *InitToken, *InitPIN, *SetPIN;
    Number (*OpenSession)(Number, Number, void *, void *, Number *);
    Number (*CloseSession)(Number);
    void *CloseAllSessions, *GetSessionInfo, *GetOperationState, *SetOperationState;
    Number (*Login)(Number, Number, const char *, Number);
    Number (*Logout)(Number);
    void *CreateObject, *CopyObject, *DestroyObject, *GetObjectSize;
    Number (*GetAttributeValue)(Number, Number, Attribute *, Number);
    void *SetAttributeValue;
    Number (*FindObjectsInit)(Number, Attribute *, Number);
    Number (*FindObjects)(Number, Number *, Number, Number *);
    Number (*FindObjectsFinal)(Number);
    void *encrypt[4], *decrypt[4], *digest[5];
    Number (*SignInit)(Number, Mechanism *, Number);
    Number (*Sign)(Number, BYTE *, Number, BYTE *, Number *);
} Functions;
#pragma pack(pop)

enum { CKR_OK = 0, CKF_OS_LOCKING_OK = 2, CKF_SERIAL_SESSION = 4, CKU_USER = 1 };
enum { CKA_CLASS = 0, CKA_LABEL = 3, CKA_VALUE = 0x11, CKO_CERTIFICATE = 1, CKO_PRIVATE_KEY = 3 };
enum { CKM_SHA256_RSA_PKCS = 0x40, GUARD = 0x5A };

static Functions *module;

static Number find(Number session, Number class) {
    Attribute wanted[] = {{CKA_CLASS, &class, sizeof class}, {CKA_LABEL, "CIE0", 4}};
    Number objects[2], count;
    EXPECT(CKR_OK, module->FindObjectsInit(session, wanted, 2));
    EXPECT(CKR_OK, module->FindObjects(session, objects, 2, &count));
    EXPECT(CKR_OK, module->FindObjectsFinal(session));
    EXPECT(1, count);
    return objects[0];
}

/* A module that pads its structures would write past ours. */
static void check_structures(Number slot) {
    struct { Info value; BYTE guard; } info = {.guard = GUARD};
    EXPECT(CKR_OK, module->GetInfo(&info.value));
    CHECK(info.guard == GUARD && info.value.cryptoki.major == 2 && info.value.flags == 0);
    CHECK(info.value.description[0] > ' ');

    struct { TokenInfo value; BYTE guard; } token = {.guard = GUARD};
    EXPECT(CKR_OK, module->GetTokenInfo(slot, &token.value));
    CHECK(token.guard == GUARD && token.value.min_pin == 4 && token.value.max_pin == 8);
}

int main(int count, char **arguments) {
    CHECK(count == 3);
    HMODULE library = LoadLibraryA(arguments[1]);
    Number (*get_functions)(Functions **) = exported(library, "C_GetFunctionList");
    EXPECT(CKR_OK, get_functions(&module));
    EXPECT(2, module->version.major);
    EXPECT(CKR_OK, module->Initialize(&(InitializeArguments){.flags = CKF_OS_LOCKING_OK}));

    Number slots[16], slot_count = 16, session;
    EXPECT(CKR_OK, module->GetSlotList(TRUE, slots, &slot_count));
    EXPECT(1, slot_count);
    check_structures(slots[0]);
    EXPECT(CKR_OK, module->OpenSession(slots[0], CKF_SERIAL_SESSION, NULL, NULL, &session));

    BYTE certificate[4096], message[256], signature[512];
    Attribute value = {CKA_VALUE, certificate, sizeof certificate};
    EXPECT(CKR_OK, module->GetAttributeValue(session, find(session, CKO_CERTIFICATE), &value, 1));
    write_file("module.der", certificate, value.length);

    Number message_length = read_file("message", message, sizeof message), length = sizeof signature;
    Mechanism mechanism = {CKM_SHA256_RSA_PKCS, NULL, 0};
    EXPECT(CKR_OK, module->Login(session, CKU_USER, arguments[2], strlen(arguments[2])));
    EXPECT(CKR_OK, module->SignInit(session, &mechanism, find(session, CKO_PRIVATE_KEY)));
    EXPECT(CKR_OK, module->Sign(session, message, message_length, signature, &length));
    write_file("module.sig", signature, length);

    EXPECT(CKR_OK, module->Logout(session));
    EXPECT(CKR_OK, module->CloseSession(session));
    EXPECT(CKR_OK, module->Finalize(NULL));
    CHECK(FreeLibrary(library));
    return 0;
}
