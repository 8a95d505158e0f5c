-placing = Appoggiala al centro del lettore e tienila ferma

no-service = Il servizio per le smart card non è attivo. Su Linux installa pcscd e avvialo con: sudo systemctl enable --now pcscd.socket
no-reader = Nessun lettore trovato. Collega un lettore contactless (NFC).
no-such-reader = Nessun lettore ha questo nome. Scegli tra: { $readers }.
no-card = Sul lettore non c'è nessuna carta. Prendi la tua CIE. { -placing }.
not-cie = La carta sul lettore non è una CIE. Toglila e appoggia la tua carta d'identità elettronica.
several-cards = C'è più di una CIE, su: { $readers }. Lasciane una sola, oppure scegli un lettore.
card-left = La carta si è allontanata dal lettore al passo "{ $step }". Nessun tentativo è stato consumato. { -placing }, poi ricomincia.
card-swapped = La carta sul lettore non è quella di prima. Non le è stato inviato nulla. Rimetti la prima carta, oppure ricomincia.
card-busy = Un altro programma sta usando la carta in modo esclusivo. Chiudilo e riprova.
reader-silent = Il lettore non ha risposto in tempo, oppure un altro programma tiene occupata la carta. Nessun tentativo è stato consumato. Scollega il lettore, ricollegalo e riprova.
reader-failed = Il lettore ha segnalato un guasto ({ $detail }). Nessun tentativo è stato consumato. Scollegalo, ricollegalo e riprova.
unexpected-answer = La carta ha dato una risposta inattesa ({ $detail }). { -placing }, poi riprova. Se succede ancora, esegui "cie doctor" e segnala il risultato.

not-four-or-eight-digits = Digita le ultime 4 cifre del PIN, oppure tutte e 8. Alla carta non è stato inviato nulla.
not-a-pin = Il PIN è di 8 cifre esatte. Alla carta non è stato inviato nulla: digitalo di nuovo.
not-a-puk = Il PUK è di 8 cifre esatte. Alla carta non è stato inviato nulla: digitalo di nuovo.
wrong-pin =
    { $tries ->
        [one] PIN errato. Resta 1 tentativo: controlla il PIN, poi digita tutte le 8 cifre.
       *[other] PIN errato. Restano { $tries } tentativi. Se hai cambiato il PIN su un altro dispositivo, digita tutte le 8 cifre.
    }
wrong-pin-uncounted = PIN errato. La carta non dice quanti tentativi restano, e tre errori di fila la bloccano: prima controlla il PIN.
pin-blocked = Il PIN è bloccato. Sbloccalo con il PUK, nell'app CIE o con "cie pin unblock". Se lo hai già fatto su un altro dispositivo, digita tutte le 8 cifre.
all-digits-needed = Questa volta digita tutte le 8 cifre del PIN. Per proteggere i tentativi che restano, le 4 cifre non sono state inviate alla carta.
wrong-puk =
    { $tries ->
        [one] PUK errato. Resta 1 tentativo: se sbagli anche quello, la carta dovrà essere sostituita.
       *[other] PUK errato. Restano { $tries } tentativi. Controlla il PUK prima di riprovare.
    }
wrong-puk-uncounted = PUK errato. La carta non dice quanti tentativi restano; dopo dieci errori va sostituita. Prima controlla il PUK.
puk-blocked = Il PUK è bloccato, quindi il PIN non si può più sbloccare. La carta va sostituita: rivolgiti al Comune o al consolato.
new-pin-too-simple = Questo PIN è troppo facile da indovinare. Scegline uno che non sia una sola cifra ripetuta né una sequenza come 12345678.
pin-outcome-unknown = Il contatto con la carta si è interrotto al passo "Verifica del PIN". Se il PIN era giusto, nessun tentativo è stato consumato; se era errato, forse uno. { -placing }, poi ricomincia.
puk-outcome-unknown = Il contatto con la carta si è interrotto al passo "Verifica del PUK". Se il PUK era giusto, nessun tentativo è stato consumato; se era errato, forse uno. { -placing }, poi ricomincia.
either-pin-may-hold = Il contatto con la carta si è interrotto al passo "Impostazione del nuovo PIN", quindi può valere l'uno o l'altro PIN. { -placing }. La prossima volta digita tutte le 8 cifre del nuovo PIN. Se la carta lo rifiuta, al costo di un tentativo, vale quello vecchio; se è ancora bloccata, sbloccala di nuovo.
login-needed = Digita di nuovo il PIN per continuare.
cannot-sign-this = La carta firma da 1 a 102 byte alla volta. Passale un hash dei dati.

forged-signature = Questa carta non è autentica: la firma del suo oggetto di sicurezza non è valida. Non usarla e rivolgiti al Comune.
forged-key = Questa carta non è autentica: il suo oggetto di sicurezza non elenca la chiave del chip. Non usarla e rivolgiti al Comune.
forged-data = Questa carta non è autentica: i suoi dati sono diversi da quelli firmati da chi l'ha emessa. Non usarla e rivolgiti al Comune.
forged-copy = Questa carta non è autentica: i suoi file sono stati copiati da un'altra carta. Non le è stato inviato alcun PIN. Non usarla e rivolgiti al Comune.
intercepted = Qualcosa si è messo tra questo computer e la carta e ne inoltra i messaggi. Non è stato inviato alcun PIN. Usa un altro lettore.
unknown-issuer = Questa carta è stata emessa da un'autorità che il programma non conosce ({ $name }). Può essere molto recente, oppure falsa. Non è stato inviato alcun PIN. Aggiorna il programma, o prosegui solo se non hai dubbi sulla carta.
unsupported-algorithm = Questa carta usa un algoritmo che il programma non conosce: { $name }. Non è stato inviato alcun PIN. Aggiorna il programma, oppure segnala questo messaggio.
bad-trust-file = { $path } non è un file di certificati, oppure uno di essi è danneggiato. Indica certificati RSA in PEM o DER, al massimo 1 MiB.
unreadable-trust-file = Impossibile leggere { $path }. Controlla il nome del file.

not-registered = Questa carta non è registrata su questo computer. Registrala nell'app CIE, oppure con "cie register".
registration-damaged = La registrazione di questa carta in { $path } è danneggiata. La carta è intatta: registrala di nuovo.
registration-too-new = Questa carta è stata registrata da una versione più recente del programma. Aggiornalo, oppure rimuovi la carta e registrala di nuovo.
storage = Impossibile leggere o scrivere in { $path }. Non è cambiato nulla. Libera spazio o controlla i permessi della cartella, poi riprova.
no-pairing = Su questo computer il software ufficiale non ha alcun abbinamento per questa carta. Registrala con il PIN di 8 cifre.
unreadable-pairing = L'abbinamento fatto dal software ufficiale per questa carta non è leggibile. Registrala con il PIN di 8 cifre.

bad-virtual-reader = CIE_VIRTUAL_READER deve contenere indirizzi di loopback, come 127.0.0.1:35000. Correggila o rimuovila.
no-data-folder = Questo utente non ha una cartella personale per le registrazioni. Imposta CIE_DATA_DIR su una cartella privata.
no-pin-window = Impossibile aprire la finestra del PIN. Controlla che l'app CIE sia installata e che ci sia uno schermo su cui mostrarla.
cancelled = Operazione annullata.

step-connecting = Lettura della carta
step-checking-card = Verifica dell'autenticità della carta
step-opening-channel = Apertura di un collegamento protetto
step-checking-pin = Verifica del PIN
step-checking-puk = Verifica del PUK
step-reading-certificate = Lettura del certificato
step-setting-pin = Impostazione del nuovo PIN
step-signing = Firma
step-saving = Salvataggio

token-label = CIE { $number } (ultime 4 cifre)
token-label-unregistered = CIE { $number } (da registrare)
