# Model-made; no native speaker has reviewed it yet.

## Windows and their frame

window-main = CIE - Carta d'identità elettronica
window-pin = CIE - Richiesta del PIN
window-notice = CIE - Avviso
product = Carta d’identità elettronica
tabs = Sezioni
tab-card = Carta
tab-browsers = Browser
tab-doctor = Diagnosi
language = Lingua
demo-badge = Demo
demo-text = Carta virtuale. PIN { $pin }, PUK { $puk }.
demo-lay = Appoggia la carta
demo-lift = Togli la carta
cancel = Annulla
close = Chiudi
done = Fine
try-again = Riprova
back-home = Torna all’inizio
menu-hide = Nascondi CIE
menu-quit = Esci da CIE
menu-edit = Modifica
menu-cut = Taglia
menu-copy = Copia
menu-paste = Incolla
menu-select-all = Seleziona tutto

## Home

looking-title = Ricerca del lettore…
no-service-title = Il servizio per le smart card è spento
no-service-text = Di solito parte da solo quando colleghi il lettore. Collegalo: se questa schermata non cambia, la diagnosi ti dice come avviarlo.
no-reader-title = Collega il lettore
no-reader-text = Serve un lettore senza contatto (NFC), di quelli su cui la carta si appoggia. Collegalo a una porta USB: viene riconosciuto da solo.
no-card-title = Appoggia la carta sul lettore
no-card-text = Toglila dalla custodia, mettila al centro e lasciala lì.
reader-name = Lettore: { $reader }
other-card-title = Questa carta non è una CIE
other-card-text = Toglila e appoggia la carta d’identità elettronica, da sola. Tessera sanitaria e carte di pagamento non vanno bene.
unreadable-title = La carta non risponde
several-title = Ci sono più carte
several-text = Scegli quella da usare, oppure togli le altre.
several-unregistered = Carta non registrata
several-choose = Scegli
several-other = Scegli un’altra carta
several-choose-on = Scegli la carta su { $reader }
new-card-title = Registra la tua carta
new-card-text = Si fa una volta sola, con le 8 cifre del PIN. Poi, per entrare nei siti, bastano le ultime 4.
paired-title = Questa carta è già abbinata
paired-text = È stata abbinata con il software ufficiale su questo computer. Puoi riprendere l’abbinamento senza digitare il PIN.
ready-title = La tua carta è pronta
ready-text = Sul sito scegli «Entra con CIE» e digita le ultime 4 cifre del PIN.
expired-title = La tua carta è scaduta
expired-note = È scaduta il { $date } e i siti la rifiuteranno. Chiedi una nuova carta al tuo Comune o consolato.
expiring-note = La carta scade il { $date }. Prenota per tempo quella nuova presso il tuo Comune o consolato.
blocked-title = Il PIN è bloccato
blocked-text = È stato sbagliato tre volte. Con il PUK, che hai ricevuto insieme al PIN, puoi sceglierne uno nuovo.
spent-title = PIN e PUK sono bloccati
spent-text = La carta non si può più sbloccare. Resta valida come documento, ma per i servizi online devi chiederne una nuova al tuo Comune o consolato.
unusable-title = Questa carta non si può usare
browsers-waiting = Un browser non è ancora pronto per la carta.
fact-holder = Titolare
fact-document = Documento
fact-expiry = Scadenza
fact-program = Richiesto da
date = { $day }/{ $month }/{ $year }
cards-heading = Carte registrate su questo computer
cards-detail = Documento { $document } · scadenza { $date }
cards-blocked = PIN bloccato
cards-expired = Scaduta
cards-expiring = In scadenza
cards-unreadable = Registrazione illeggibile
start-doctor = Avvia la diagnosi
start-register = Registra la carta
start-register-instead = Registra con il PIN
start-renew = Registra di nuovo
start-import = Riprendi l’abbinamento
start-login = Prova un accesso
start-change = Cambia il PIN
start-unblock = Sblocca con il PUK
start-unblocked-elsewhere = L’ho già sbloccata altrove

## Forgetting a card

forget = Dimentica
forget-named = Dimentica la carta di { $holder }
forget-title = Dimenticare questa carta?
forget-text = I suoi dati vengono cancellati da questo computer. La carta e il PIN non cambiano, e puoi registrarla di nuovo quando vuoi.
forget-confirm = Dimentica la carta
forget-all = Dimentica tutto…
forget-all-title = Dimenticare tutto?
forget-all-text = Vengono cancellate tutte le carte registrate e le impostazioni, e i browser tornano com’erano. Le carte e i loro PIN non cambiano. Fallo prima di disinstallare il programma.
forget-all-confirm = Dimentica tutto

## Forms

reveal = Mostra le cifre
field-pin = PIN, tutte le 8 cifre
field-last-four = Ultime 4 cifre del PIN
field-old-pin = PIN attuale, 8 cifre
field-puk = PUK, 8 cifre
field-new-pin = Nuovo PIN, 8 cifre
field-repeat = Ripeti il nuovo PIN
needs-eight = Servono 8 cifre. Nessun tentativo è stato usato.
needs-four = Servono le ultime 4 cifre, o tutte le 8. Nessun tentativo è stato usato.
new-needs-eight = Scegli 8 cifre.
new-too-simple = Troppo facile: evita cifre tutte uguali o in fila.
repeat-differs = I due PIN sono diversi.
tries-left = Tentativi rimasti: { $tries } su { $of }.
tries-left-guess = Tentativi rimasti, per quanto ne sa questo computer: { $tries } su { $of }.
pin-tries-unknown = La carta non dice quanti tentativi restano. Tre errori di fila bloccano il PIN.
puk-tries-unknown = La carta non dice quanti tentativi restano. Dopo dieci PUK sbagliati va sostituita.
pin-wrong = PIN sbagliato.
pin-wrong-or-stale = PIN sbagliato. Se lo hai cambiato su un altro dispositivo, digita tutte le 8 cifre.
puk-wrong = PUK sbagliato.
puk-use-last-try = Usa l’ultimo tentativo
pin-last-try-eight = Ultimo tentativo: digita tutte le 8 cifre. Se sono sbagliate, servirà il PUK.
pin-then-puk = Dopo un altro errore servirà il PUK.
puk-last-try = Ultimo tentativo per il PUK. Se è sbagliato, la carta non si potrà più sbloccare e andrà sostituita. Nel dubbio fermati e chiedi al Comune.
card-missing = Per continuare, rimetti la stessa carta sul lettore.
change-title = Cambia il PIN
change-text = Scegli 8 cifre che gli altri non possano indovinare.
unblock-title = Sblocca con il PUK
login-title = Prova un accesso
register-title = Digita il PIN della carta
register-text = Il PIN è arrivato in due metà: le prime 4 cifre sul foglio ricevuto allo sportello, le ultime 4 per posta, insieme alla carta.
register-submit = Registra
change-submit = Cambia il PIN
unblock-text = Come il PIN, il PUK è arrivato metà allo sportello e metà per posta.
unblock-submit = Sblocca
login-text = La carta firma un messaggio di prova, come farebbe per un sito. Nulla esce da questo computer.
login-submit = Prova

## An unknown issuer

issuer-title = Chi ha emesso questa carta?
issuer-text = La carta è firmata da un’autorità che questo programma non conosce. Può essere più recente del programma, oppure non essere autentica.
issuer-note = Una carta falsa potrebbe carpire il PIN. Continua solo se l’hai ricevuta dal Comune o dal consolato ed è sempre rimasta con te. Finora non le è stato inviato alcun PIN.
issuer-accept = Mi fido di questa carta

## While the card works, and afterwards

working-title = Lascia la carta sul lettore
working-progress = Avanzamento
working-stopping = Interruzione in corso…
failed-title = Non è andata a buon fine
registered-title = Carta registrata
registered-text = D’ora in poi bastano le ultime 4 cifre del PIN.
registered-next = Resta un solo passo: preparare i browser.
later = Più tardi
changed-title = PIN cambiato
unblocked-title = Carta sbloccata
new-pin-text = Da ora vale il nuovo PIN. Conservalo in un posto sicuro, lontano dalla carta.
new-pin-elsewhere = Se usi la carta su altri computer o telefoni, lì registrala di nuovo.
logged-in-title = L’accesso funziona
logged-in-text = La carta ha accettato il PIN e la sua firma corrisponde al certificato. Puoi toglierla dal lettore.

## Browsers

browsers-title = Prepara i browser
browsers-text = Per usare la carta, ogni browser deve conoscere questo programma. Basta un clic, e si può annullare.
browsers-ready-title = I browser sono pronti
browsers-ready-text = Sul sito scegli «Entra con CIE», appoggia la carta e digita le ultime 4 cifre del PIN.
browsers-demo = La demo non tocca i tuoi browser. Fuori dalla demo, qui li prepari tutti con un clic.
browsers-install = Prepara i browser
browsers-remove = Annulla la configurazione
pin-window-switch = Chiedi il PIN in una finestra di questo programma
pin-window-hint = Pensato per Firefox, dal suo prossimo avvio: mostra i tentativi rimasti. Con Chrome su Linux il PIN viene chiesto due volte.

## Check-up

doctor-running-title = Diagnosi in corso…
doctor-good-title = È tutto in ordine
doctor-bad-title = C’è qualcosa da sistemare
doctor-text = La diagnosi non invia il PIN e non usa tentativi.
doctor-again = Ripeti la diagnosi
doctor-ok = In ordine
doctor-warning = Attenzione
doctor-problem = Problema
doctor-skipped = Non controllato
doctor-report = Rapporto per chiedere aiuto, senza dati personali
doctor-copy = Copia il rapporto
doctor-copied = Rapporto copiato

## The PIN window and notices

prompt-title = Entra con la tua CIE
prompt-submit = Entra
prompt-checking = Verifica del PIN
prompt-accepted = PIN accettato
prompt-signing = In attesa della firma
prompt-signed-title = Puoi togliere la carta
prompt-signed-text = La carta ha firmato. Continua nel programma che l’ha richiesta.
notice-unregistered-title = La carta non è ancora registrata
notice-unregistered-text = Il browser potrà usarla dopo che l’avrai registrata su questo computer. Si fa una volta sola, con le 8 cifre del PIN.
notice-eight-title = Digita tutte le 8 cifre
notice-eight-text = Per proteggere i tentativi rimasti, questa volta 4 cifre non bastano. Nella finestra del browser digita il PIN intero. Se lo hai cambiato su un altro dispositivo, usa quello nuovo.
notice-expired-title = La tua carta è scaduta
notice-expired-text = I siti la rifiuteranno anche con il PIN giusto. Chiedi una nuova carta al tuo Comune o consolato.
notice-swapped-title = La carta è stata cambiata
notice-swapped-text = Le cifre potevano essere per la carta di prima, quindi non sono state inviate e nessun tentativo è stato usato. Controlla quale carta è sul lettore e digita il suo PIN.
open-app-yourself = L’app CIE non si è aperta. Avviala dal menu delle applicazioni.
understood = Ho capito

## Starting

no-display = Non c’è uno schermo su cui aprire la finestra. Da un terminale usa il comando «cie».
no-webview = Impossibile aprire la finestra ({ $reason }). Reinstalla il programma; su Windows serve Microsoft Edge WebView2.
no-demo = Impossibile avviare la demo: { $reason }
bad-request = L’opzione --pin-window serve al modulo per i browser, e non è arrivata una sua richiesta. Avvia l’app senza opzioni.
