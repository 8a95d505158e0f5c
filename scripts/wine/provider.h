/* The key storage interface. Its own header is in a development kit that mingw lacks. */
#include "check.h"
#include <ncrypt.h>

typedef SECURITY_STATUS Status;
typedef NCRYPT_HANDLE Handle;

typedef struct {
    USHORT major, minor;
    Status (*OpenProvider)(Handle *, LPCWSTR, DWORD);
    Status (*OpenKey)(Handle, Handle *, LPCWSTR, DWORD, DWORD);
    Status (*CreatePersistedKey)(Handle, Handle *, LPCWSTR, LPCWSTR, DWORD, DWORD);
    Status (*GetProviderProperty)(Handle, LPCWSTR, void *, DWORD, DWORD *, DWORD);
    Status (*GetKeyProperty)(Handle, Handle, LPCWSTR, void *, DWORD, DWORD *, DWORD);
    Status (*SetProviderProperty)(Handle, LPCWSTR, const void *, DWORD, DWORD);
    Status (*SetKeyProperty)(Handle, Handle, LPCWSTR, const void *, DWORD, DWORD);
    Status (*FinalizeKey)(Handle, Handle, DWORD);
    Status (*DeleteKey)(Handle, Handle, DWORD);
    Status (*FreeProvider)(Handle);
    Status (*FreeKey)(Handle, Handle);
    Status (*FreeBuffer)(void *);
    void *Encrypt, *Decrypt;
    Status (*IsAlgSupported)(Handle, LPCWSTR, DWORD);
    Status (*EnumAlgorithms)(Handle, DWORD, DWORD *, NCryptAlgorithmName **, DWORD);
    Status (*EnumKeys)(Handle, LPCWSTR, NCryptKeyName **, void **, DWORD);
    void *ImportKey;
    Status (*ExportKey)(Handle, Handle, Handle, LPCWSTR, void *, void *, DWORD, DWORD *, DWORD);
    Status (*SignHash)(Handle, Handle, void *, BYTE *, DWORD, BYTE *, DWORD, DWORD *, DWORD);
    Status (*VerifySignature)(Handle, Handle, void *, BYTE *, DWORD, BYTE *, DWORD, DWORD);
    void *PromptUser, *NotifyChangeKey, *SecretAgreement, *DeriveKey, *FreeSecret;
} Table;
