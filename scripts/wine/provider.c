/* Signs through the provider's function table, since Wine's ncrypt.dll loads no providers:
 *   provider DLL PIN
 * Like a browser, it starts from the certificate in the personal store. CIE_DESKTOP must name
 * pin_window.exe. Reads message.sha256; writes provider.der, property.sig and window.sig. */
#include "provider.h"

static Table *table;
static Handle provider, key;
static BYTE hash[32], signature[256];
static BCRYPT_PKCS1_PADDING_INFO pkcs1 = {BCRYPT_SHA256_ALGORITHM};

static Status sign(DWORD flags) {
    DWORD length = 0;
    memset(signature, 0, sizeof signature);
    return table->SignHash(provider, key, &pkcs1, hash, sizeof hash, signature, sizeof signature,
                           &length, BCRYPT_PAD_PKCS1 | flags);
}

static Status set_pin(const char *pin) {
    WCHAR wide[16];
    DWORD size = pin ? MultiByteToWideChar(CP_ACP, 0, pin, -1, wide, 16) * sizeof(WCHAR) : 0;
    return table->SetKeyProperty(provider, key, NCRYPT_PIN_PROPERTY, pin ? wide : NULL, size, 0);
}

static DWORD number_property(LPCWSTR name) {
    DWORD value, length;
    EXPECT(0, table->GetKeyProperty(provider, key, name, &value, sizeof value, &length, NCRYPT_SILENT_FLAG));
    EXPECT(sizeof value, length);
    return value;
}

static void check_listing(LPCWSTR linked_key) {
    NCryptKeyName *name;
    void *state = NULL;
    EXPECT(0, table->EnumKeys(provider, NULL, &name, &state, NCRYPT_SILENT_FLAG));
    CHECK(!wcscmp(name->pszName, linked_key) && !wcscmp(name->pszAlgid, NCRYPT_RSA_ALGORITHM));
    EXPECT(0, table->FreeBuffer(name));
    EXPECT(NTE_NO_MORE_ITEMS, table->EnumKeys(provider, NULL, &name, &state, NCRYPT_SILENT_FLAG));
    EXPECT(0, table->FreeBuffer(state));

    NCryptAlgorithmName *algorithms;
    DWORD count;
    EXPECT(0, table->EnumAlgorithms(provider, NCRYPT_SIGNATURE_OPERATION, &count, &algorithms, 0));
    CHECK(count == 1 && !wcscmp(algorithms->pszName, NCRYPT_RSA_ALGORITHM));
    EXPECT(0, table->FreeBuffer(algorithms));
    EXPECT(0, table->IsAlgSupported(provider, NCRYPT_RSA_ALGORITHM, 0));
    EXPECT(NTE_NOT_SUPPORTED, table->IsAlgSupported(provider, NCRYPT_ECDSA_P256_ALGORITHM, 0));
}

static void check_properties(LPCWSTR linked_provider, PCCERT_CONTEXT certificate) {
    WCHAR text[64];
    BYTE der[4096];
    DWORD length;
    EXPECT(0, table->GetProviderProperty(provider, NCRYPT_NAME_PROPERTY, NULL, 0, &length, 0));
    EXPECT(NTE_BUFFER_TOO_SMALL,
           table->GetProviderProperty(provider, NCRYPT_NAME_PROPERTY, text, length - 1, &length, 0));
    EXPECT(0, table->GetProviderProperty(provider, NCRYPT_NAME_PROPERTY, text, length, &length, 0));
    CHECK(!wcscmp(text, linked_provider));
    EXPECT(0, table->GetKeyProperty(provider, key, NCRYPT_ALGORITHM_GROUP_PROPERTY, text, sizeof text, &length, 0));
    CHECK(!wcscmp(text, NCRYPT_RSA_ALGORITHM_GROUP));
    EXPECT(2048, number_property(NCRYPT_LENGTH_PROPERTY));
    EXPECT(256, number_property(NCRYPT_BLOCK_LENGTH_PROPERTY));
    EXPECT(0, number_property(NCRYPT_EXPORT_POLICY_PROPERTY));
    EXPECT(NCRYPT_ALLOW_SIGNING_FLAG, number_property(NCRYPT_KEY_USAGE_PROPERTY));
    EXPECT(0, table->GetKeyProperty(provider, key, NCRYPT_CERTIFICATE_PROPERTY, der, sizeof der, &length, 0));
    CHECK(length == certificate->cbCertEncoded && !memcmp(der, certificate->pbCertEncoded, length));
    write_file("provider.der", der, length);
}

static void check_refusals(void) {
    BCRYPT_PSS_PADDING_INFO pss = {BCRYPT_SHA256_ALGORITHM, sizeof hash};
    DWORD length;
    Handle other;
    EXPECT(NTE_NOT_SUPPORTED, table->SignHash(provider, key, &pss, hash, 32, NULL, 0, &length, BCRYPT_PAD_PSS));
    EXPECT(NTE_INVALID_PARAMETER, table->SignHash(provider, key, NULL, hash, 32, NULL, 0, &length, BCRYPT_PAD_PKCS1));
    EXPECT(NTE_INVALID_PARAMETER, table->SignHash(provider, key, &pkcs1, NULL, 32, NULL, 0, &length, BCRYPT_PAD_PKCS1));
    EXPECT(NTE_INVALID_PARAMETER, table->SignHash(provider, key, &pkcs1, hash, 32, NULL, 0, NULL, BCRYPT_PAD_PKCS1));
    EXPECT(0, table->SignHash(provider, key, &pkcs1, hash, 32, NULL, 0, &length, BCRYPT_PAD_PKCS1));
    EXPECT(sizeof signature, length);
    EXPECT(NTE_BUFFER_TOO_SMALL,
           table->SignHash(provider, key, &pkcs1, hash, 32, signature, 255, &length, BCRYPT_PAD_PKCS1));
    EXPECT(NTE_SILENT_CONTEXT, sign(NCRYPT_SILENT_FLAG));
    EXPECT(SCARD_E_INVALID_CHV, set_pin("123"));
    EXPECT(NTE_NOT_SUPPORTED, table->ExportKey(provider, key, 0, BCRYPT_RSAPRIVATE_BLOB, NULL, NULL, 0, &length, 0));
    EXPECT(NTE_NOT_SUPPORTED, table->DeleteKey(provider, key, 0));
    EXPECT(NTE_NOT_SUPPORTED, table->CreatePersistedKey(provider, &other, NCRYPT_RSA_ALGORITHM, L"new", 0, 0));
    EXPECT(NTE_BAD_KEYSET, table->OpenKey(provider, &other, L"000000000000", 0, 0));
    EXPECT(NTE_INVALID_PARAMETER, table->OpenKey(provider, &other, NULL, 0, 0));
}

/* The system's own code must accept both exported forms of the key. */
static void check_export(PCCERT_CONTEXT certificate) {
    BYTE blob[1024], decoded[1024];
    DWORD length, decoded_length = sizeof decoded;
    BCRYPT_ALG_HANDLE rsa;
    BCRYPT_KEY_HANDLE public;
    EXPECT(0, table->ExportKey(provider, key, 0, BCRYPT_RSAPUBLIC_BLOB, NULL, blob, sizeof blob, &length, 0));
    EXPECT(0, BCryptOpenAlgorithmProvider(&rsa, BCRYPT_RSA_ALGORITHM, NULL, 0));
    EXPECT(0, BCryptImportKeyPair(rsa, NULL, BCRYPT_RSAPUBLIC_BLOB, &public, blob, length, 0));
    EXPECT(0, BCryptVerifySignature(public, &pkcs1, hash, 32, signature, 256, BCRYPT_PAD_PKCS1));
    EXPECT(0, table->VerifySignature(provider, key, &pkcs1, hash, 32, signature, 256, BCRYPT_PAD_PKCS1));

    CRYPT_BIT_BLOB *bits = &certificate->pCertInfo->SubjectPublicKeyInfo.PublicKey;
    const DWORD header = sizeof(BLOBHEADER);
    CHECK(CryptDecodeObject(X509_ASN_ENCODING, RSA_CSP_PUBLICKEYBLOB, bits->pbData, bits->cbData, 0,
                            decoded, &decoded_length));
    EXPECT(0, table->ExportKey(provider, key, 0, LEGACY_RSAPUBLIC_BLOB, NULL, blob, sizeof blob, &length, 0));
    CHECK(length == decoded_length && !memcmp(blob + header, decoded + header, length - header));
    CHECK(((BLOBHEADER *)blob)->bType == PUBLICKEYBLOB && ((BLOBHEADER *)blob)->aiKeyAlg == CALG_RSA_SIGN);
}

/* pin_window.exe answers only if this window is named, disabled and still handling messages. */
static void sign_in_window(const char *pin) {
    HWND owner = CreateWindowA("STATIC", pin, 0, 0, 0, 0, 0, HWND_MESSAGE, NULL, NULL, NULL);
    CHECK(owner);
    EXPECT(0, table->SetKeyProperty(provider, key, NCRYPT_WINDOW_HANDLE_PROPERTY, &owner, sizeof owner, 0));
    EXPECT(0, sign(0));
    CHECK(IsWindowEnabled(owner));
    write_file("window.sig", signature, sizeof signature);
}

int main(int count, char **arguments) {
    CHECK(count == 3);
    EXPECT(sizeof hash, read_file("message.sha256", hash, sizeof hash));
    PCCERT_CONTEXT certificate = CertEnumCertificatesInStore(CertOpenSystemStoreW(0, L"MY"), NULL);
    union { CRYPT_KEY_PROV_INFO to; BYTE room[1024]; } link;
    DWORD size = sizeof link;
    CHECK(certificate && CertGetCertificateContextProperty(certificate, CERT_KEY_PROV_INFO_PROP_ID, &link, &size));
    EXPECT(0, link.to.dwProvType);

    HMODULE library = LoadLibraryA(arguments[1]);
    NTSTATUS (*get_table)(LPCWSTR, Table **, DWORD) = exported(library, "GetKeyStorageInterface");
    EXPECT(0, get_table(link.to.pwszProvName, &table, 0));
    EXPECT(1, table->major);
    EXPECT(0, table->OpenProvider(&provider, link.to.pwszProvName, 0));
    EXPECT(0, table->OpenKey(provider, &key, link.to.pwszContainerName, link.to.dwKeySpec, 0));
    check_listing(link.to.pwszContainerName);
    check_properties(link.to.pwszProvName, certificate);
    check_refusals();

    EXPECT(0, set_pin(arguments[2]));
    EXPECT(0, sign(NCRYPT_SILENT_FLAG));
    write_file("property.sig", signature, sizeof signature);
    check_export(certificate);
    EXPECT(0, set_pin(NULL));
    EXPECT(NTE_SILENT_CONTEXT, sign(NCRYPT_SILENT_FLAG));
    sign_in_window(arguments[2]);

    EXPECT(0, table->FreeKey(provider, key));
    EXPECT(NTE_INVALID_HANDLE, sign(0));
    EXPECT(0, table->FreeProvider(provider));
    CHECK(FreeLibrary(library));
    return 0;
}
