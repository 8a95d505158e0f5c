help = Accedi ai siti con la carta d'identità elettronica (CIE)
help-after = I codici sono chiesti sul terminale, oppure letti dallo standard input, uno per riga. Questo non è il software del Ministero.
help-status = Mostra lettori, carte, registrazioni e scadenze
help-json = Stampa in JSON
help-register = Registra la carta con il PIN di 8 cifre, o ne rinnova la registrazione
help-pin = Cambia o sblocca il PIN
help-pin-change = Cambia il PIN (legge il vecchio PIN, poi il nuovo)
help-pin-unblock = Sblocca il PIN (legge il PUK, poi il nuovo PIN)
help-forget = Rimuove da questo computer la registrazione di una carta
help-forget-card = Il numero per i servizi o il numero del documento; se manca, la carta sul lettore o l'unica registrata
help-forget-all = Rimuove tutte le carte, le impostazioni e la configurazione dei browser
help-browsers = Fornisce il modulo ai browser, perché possano usare la carta
help-browsers-list = Mostra ogni browser e se è configurato
help-browsers-install = Configura tutti i browser di questo utente
help-browsers-remove = Annulla la configurazione
help-doctor = Trova che cosa non va e dice che cosa fare; non invia alcun PIN
help-import = Riprende l'abbinamento del software ufficiale, senza PIN
help-demo = Esegue un accesso completo con una carta virtuale, in una cartella temporanea
help-demo-browser = Apre un browser, dove digiti tu le cifre
help-reader = Usa il lettore il cui nome contiene questo testo
help-trust = Considera fidate anche le autorità in questo file (PEM o DER)
help-allow-unknown-issuer = Accetta una carta integra di un emittente sconosciuto; una carta falsa riceverebbe così il PIN

prompt-pin = PIN (tutte le 8 cifre):
prompt-old-pin = PIN attuale (tutte le 8 cifre):
prompt-new-pin = Nuovo PIN (8 cifre):
prompt-new-pin-again = Ripeti il nuovo PIN:
prompt-puk = PUK (8 cifre):
new-pins-differ = I due nuovi PIN sono diversi. Alla carta non è stato inviato nulla: ricomincia.
puk-tries =
    { $tries ->
        [one] Questo è l'ultimo tentativo per il PUK. Se è errato, la carta dovrà essere sostituita.
       *[other] Per il PUK restano { $tries } tentativi.
    }
puk-tries-not-told = Questa carta non dice quanti tentativi restano, quindi quelli consumati altrove non sono contati. Dopo dieci PUK errati va sostituita.
pin-changed = Il PIN è stato cambiato.
pin-unblocked = La carta è sbloccata e ha il nuovo PIN.

card = { $name }, documento { $document }, valida fino al { $date }
registered = Registrata: { $card }.
renewed = Registrazione rinnovata: { $card }.
imported = Importata: { $card }.
already-registered = Già registrata, quindi non è stato importato nulla: { $card }.
next-step = Da ora i siti chiederanno le ultime 4 cifre del PIN. Se i browser non sono ancora configurati, esegui "cie browsers install".
expired = Questa carta è scaduta e i siti la rifiuteranno. Chiedine una nuova al Comune.
expires-soon =
    { $days ->
        [0] Questa carta scade entro un giorno. Chiedine una nuova al Comune.
        [one] Questa carta scade tra 1 giorno. Chiedine una nuova al Comune.
       *[other] Questa carta scade tra { $days } giorni. Puoi già chiederne una nuova al Comune.
    }
forgotten = La carta { $nis } non è più registrata.
forgotten-all =
    { $count ->
        [0] Nessuna carta era registrata.
        [one] È stata rimossa 1 carta.
       *[other] Sono state rimosse { $count } carte.
    }

readers = Lettori
reader-empty = nessuna carta
reader-other-card = una carta che non è una CIE
reader-registered = CIE { $nis }, registrata
reader-unregistered = CIE { $nis }, non registrata: esegui "cie register"
registrations = Carte registrate
no-registrations = Nessuna carta è registrata.

hint-unknown-issuer = Per proseguire indica il certificato dell'emittente con --trust FILE, oppure accetta il rischio con --allow-unknown-issuer.
hint-set-up-browsers = Per configurarli esegui "cie browsers install".
browsers-failed = Non è stato possibile fare tutto. Segui i consigli del rapporto, poi ripeti il comando.
snap-not-updated = Non è stato possibile aggiornare la copia delle registrazioni di un browser snap. Esegui "cie browsers install" per vedere perché.
doctor-again = Segui i consigli del rapporto, poi esegui di nuovo "cie doctor".
hint-reader = Scegli con --reader NOME.
hint-name-the-card = Oppure indica la carta come la elenca "cie status": cie forget CARTA

demo-issued = Una carta virtuale di prova è su un lettore virtuale.
demo-registered = Registrata con il PIN di 8 cifre: { $card }.
demo-logged-in = Accesso al modulo PKCS#11 eseguito con le ultime 4 cifre.
demo-site-saw = TLS con autenticazione reciproca completato. Il sito ha visto { $name }, codice fiscale { $code }.
demo-in-browser = Nel browser premi "Entra con CIE", scegli il certificato e digita { $digits }. Alla fine chiudi il browser.
demo-accept-warning = Il browser segnalerà due volte il certificato del sito di prova: accettalo. Per evitarlo installa certutil di NSS (libnss3-tools).
demo-no-browser = Non ho trovato un Firefox o un Chromium che possa caricare il modulo; uno snap non può. Installane uno, oppure esegui "cie demo" senza --browser.
demo-no-module = Il modulo non si trova accanto a questo programma. Nella cartella dei sorgenti esegui "scripts/demo --browser".
demo-browser-failed = Il browser non si è avviato. Gli serve uno schermo: esegui il comando su un desktop, oppure "cie demo" senza --browser.
demo-failed = La dimostrazione non è riuscita: { $cause }. Servono una cartella temporanea scrivibile e porte libere su 127.0.0.1.
