/* Prints "PROVIDER: KEY" for each certificate in the user's personal store. */
#include "check.h"

int main(void) {
    HCERTSTORE store = CertOpenSystemStoreW(0, L"MY");
    CHECK(store);
    for (PCCERT_CONTEXT each = NULL; (each = CertEnumCertificatesInStore(store, each));) {
        union { CRYPT_KEY_PROV_INFO to; BYTE room[1024]; } link;
        DWORD size = sizeof link;
        CHECK(CertGetCertificateContextProperty(each, CERT_KEY_PROV_INFO_PROP_ID, &link, &size));
        printf("%ls: %ls\n", link.to.pwszProvName, link.to.pwszContainerName);
    }
    return 0;
}
