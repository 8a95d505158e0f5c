# Model-made; no native speaker has reviewed it yet.

## Windows and their frame

window-main = CIE - Elektronische Identitätskarte
window-pin = CIE - PIN-Abfrage
window-notice = CIE - Hinweis
product = Elektronische Identitätskarte
tabs = Bereiche
tab-card = Karte
tab-browsers = Browser
tab-doctor = Diagnose
language = Sprache
demo-badge = Demo
demo-text = Virtuelle Karte. PIN { $pin }, PUK { $puk }.
demo-lay = Karte auflegen
demo-lift = Karte abnehmen
cancel = Abbrechen
close = Schließen
done = Fertig
try-again = Erneut versuchen
back-home = Zurück zum Anfang
menu-hide = CIE ausblenden
menu-quit = CIE beenden
menu-edit = Bearbeiten
menu-cut = Ausschneiden
menu-copy = Kopieren
menu-paste = Einsetzen
menu-select-all = Alles auswählen

## Home

looking-title = Lesegerät wird gesucht…
no-service-title = Der Smartcard-Dienst läuft nicht
no-service-text = Meist startet er von selbst, wenn das Lesegerät angeschlossen wird. Schließen Sie es an. Ändert sich diese Anzeige nicht, hilft die Diagnose weiter.
no-reader-title = Schließen Sie das Lesegerät an
no-reader-text = Sie brauchen ein kontaktloses Lesegerät (NFC), auf das die Karte gelegt wird. Stecken Sie es an einen USB-Anschluss; es wird von selbst erkannt.
no-card-title = Legen Sie die Karte auf das Lesegerät
no-card-text = Nehmen Sie sie aus der Hülle, legen Sie sie in die Mitte und lassen Sie sie dort liegen.
reader-name = Lesegerät: { $reader }
other-card-title = Diese Karte ist keine CIE
other-card-text = Nehmen Sie sie ab und legen Sie nur Ihre elektronische Identitätskarte auf. Gesundheitskarte und Bankkarte eignen sich nicht.
unreadable-title = Die Karte antwortet nicht
several-title = Es liegen mehrere Karten auf
several-text = Wählen Sie eine aus oder nehmen Sie die anderen ab.
several-unregistered = Nicht registrierte Karte
several-choose = Auswählen
several-other = Andere Karte wählen
several-choose-on = Auswählen: Karte auf { $reader }
new-card-title = Registrieren Sie Ihre Karte
new-card-text = Das ist nur einmal nötig, mit den 8 Ziffern Ihrer PIN. Danach genügen die letzten 4, um sich auf Websites anzumelden.
paired-title = Diese Karte ist schon gekoppelt
paired-text = Sie wurde auf diesem Computer mit der offiziellen Software gekoppelt. Sie können die Kopplung übernehmen, ohne die PIN einzugeben.
ready-title = Ihre Karte ist bereit
ready-text = Wählen Sie auf der Website „Entra con CIE“ und geben Sie die letzten 4 Ziffern der PIN ein.
expired-title = Ihre Karte ist abgelaufen
expired-note = Sie ist am { $date } abgelaufen, Websites lehnen sie ab. Beantragen Sie bei Ihrer Gemeinde oder Ihrem Konsulat eine neue.
expiring-note = Die Karte läuft am { $date } ab. Beantragen Sie rechtzeitig eine neue bei Ihrer Gemeinde oder Ihrem Konsulat.
blocked-title = Die PIN ist gesperrt
blocked-text = Sie wurde dreimal falsch eingegeben. Mit der PUK, die Sie zusammen mit der PIN erhalten haben, können Sie eine neue wählen.
spent-title = PIN und PUK sind gesperrt
spent-text = Die Karte lässt sich nicht mehr entsperren. Als Ausweis bleibt sie gültig; für Online-Dienste brauchen Sie eine neue von Ihrer Gemeinde oder Ihrem Konsulat.
unusable-title = Diese Karte ist nicht verwendbar
browsers-waiting = Ein Browser ist noch nicht für die Karte eingerichtet.
fact-holder = Name
fact-document = Dokument
fact-expiry = Gültig bis
fact-program = Angefragt von
date = { $day }.{ $month }.{ $year }
cards-heading = Auf diesem Computer registrierte Karten
cards-detail = Dokument { $document } · gültig bis { $date }
cards-blocked = PIN gesperrt
cards-expired = Abgelaufen
cards-expiring = Läuft bald ab
cards-unreadable = Unlesbare Registrierung
start-doctor = Diagnose starten
start-register = Karte registrieren
start-register-instead = Mit der PIN registrieren
start-renew = Neu registrieren
start-import = Kopplung übernehmen
start-login = Anmeldung testen
start-change = PIN ändern
start-unblock = Mit der PUK entsperren
start-unblocked-elsewhere = Schon woanders entsperrt

## Forgetting a card

forget = Entfernen
forget-named = Entfernen: Karte von { $holder }
forget-title = Diese Karte entfernen?
forget-text = Ihre Daten werden von diesem Computer gelöscht. Karte und PIN bleiben unverändert, und Sie können sie jederzeit wieder registrieren.
forget-confirm = Karte entfernen
forget-all = Alles entfernen…
forget-all-title = Alles entfernen?
forget-all-text = Alle registrierten Karten und die Einstellungen werden gelöscht, die Browser zurückgesetzt. Die Karten und ihre PINs bleiben unverändert. Tun Sie das, bevor Sie das Programm deinstallieren.
forget-all-confirm = Alles entfernen

## Forms

reveal = Ziffern anzeigen
field-pin = PIN, alle 8 Ziffern
field-last-four = Letzte 4 Ziffern der PIN
field-old-pin = Aktuelle PIN, 8 Ziffern
field-puk = PUK, 8 Ziffern
field-new-pin = Neue PIN, 8 Ziffern
field-repeat = Neue PIN wiederholen
needs-eight = Nötig sind 8 Ziffern. Kein Versuch wurde verbraucht.
needs-four = Nötig sind die letzten 4 Ziffern oder alle 8. Kein Versuch wurde verbraucht.
new-needs-eight = Wählen Sie 8 Ziffern.
new-too-simple = Zu einfach: keine gleichen oder fortlaufenden Ziffern.
repeat-differs = Die beiden PINs sind verschieden.
tries-left = Verbleibende Versuche: { $tries } von { $of }.
tries-left-guess = Verbleibende Versuche, soweit dieser Computer weiß: { $tries } von { $of }.
pin-tries-unknown = Die Karte nennt die restlichen Versuche nicht. Drei Fehler in Folge sperren die PIN.
puk-tries-unknown = Die Karte nennt die restlichen Versuche nicht. Nach zehn falschen PUKs muss sie ersetzt werden.
pin-wrong = Falsche PIN.
pin-wrong-or-stale = Falsche PIN. Haben Sie sie auf einem anderen Gerät geändert, geben Sie alle 8 Ziffern ein.
puk-wrong = Falsche PUK.
puk-use-last-try = Letzten Versuch nutzen
pin-last-try-eight = Letzter Versuch: Geben Sie alle 8 Ziffern ein. Sind sie falsch, brauchen Sie die PUK.
pin-then-puk = Nach einem weiteren Fehler brauchen Sie die PUK.
puk-last-try = Letzter Versuch für die PUK. Ist sie falsch, lässt sich die Karte nie mehr entsperren und muss ersetzt werden. Fragen Sie im Zweifel zuerst Ihre Gemeinde.
card-missing = Legen Sie dieselbe Karte wieder auf, um fortzufahren.
change-title = PIN ändern
change-text = Wählen Sie 8 Ziffern, die niemand erraten kann.
unblock-title = Mit der PUK entsperren
login-title = Anmeldung testen
register-title = Geben Sie die PIN der Karte ein
register-text = Die PIN kam in zwei Hälften: die ersten 4 Ziffern auf dem Blatt vom Schalter, die letzten 4 per Post mit der Karte.
register-submit = Registrieren
change-submit = PIN ändern
unblock-text = Auch die PUK kam zur Hälfte am Schalter, zur Hälfte per Post.
unblock-submit = Entsperren
login-text = Die Karte signiert eine Testnachricht, wie für eine Website. Nichts verlässt diesen Computer.
login-submit = Testen

## An unknown issuer

issuer-title = Wer hat diese Karte ausgestellt?
issuer-text = Die Karte ist von einer Stelle signiert, die dieses Programm nicht kennt. Sie kann neuer sein als das Programm oder nicht echt.
issuer-note = Eine gefälschte Karte könnte Ihre PIN abgreifen. Fahren Sie nur fort, wenn Sie sie von Gemeinde oder Konsulat erhalten und nie aus der Hand gegeben haben. Bisher wurde keine PIN gesendet.
issuer-accept = Ich vertraue dieser Karte

## While the card works, and afterwards

working-title = Lassen Sie die Karte liegen
working-progress = Fortschritt
working-stopping = Wird abgebrochen…
failed-title = Das hat nicht geklappt
registered-title = Karte registriert
registered-text = Ab jetzt genügen die letzten 4 Ziffern der PIN.
registered-next = Ein Schritt fehlt noch: die Browser einrichten.
later = Später
changed-title = PIN geändert
unblocked-title = Karte entsperrt
new-pin-text = Ab jetzt gilt die neue PIN. Bewahren Sie sie sicher und getrennt von der Karte auf.
new-pin-elsewhere = Nutzen Sie die Karte auch auf anderen Computern oder Telefonen, registrieren Sie sie dort neu.
logged-in-title = Die Anmeldung funktioniert
logged-in-text = Die Karte hat die PIN angenommen, und ihre Signatur passt zum Zertifikat. Sie können sie abnehmen.

## Browsers

browsers-title = Browser einrichten
browsers-text = Jeder Browser muss dieses Programm kennen, um die Karte zu nutzen. Das geht mit einem Klick und lässt sich rückgängig machen.
browsers-ready-title = Ihre Browser sind bereit
browsers-ready-text = Wählen Sie auf der Website „Entra con CIE“, legen Sie die Karte auf und geben Sie die letzten 4 Ziffern der PIN ein.
browsers-demo = Die Demo lässt Ihre Browser unverändert. Sonst richten Sie hier alle mit einem Klick ein.
browsers-install = Browser einrichten
browsers-remove = Einrichtung rückgängig machen
pin-window-switch = PIN im Fenster dieses Programms abfragen
pin-window-hint = Für Firefox gedacht, ab dessen nächstem Start: zeigt die verbleibenden Versuche. Mit Chrome unter Linux werden Sie zweimal gefragt.

## Check-up

doctor-running-title = Diagnose läuft…
doctor-good-title = Alles in Ordnung
doctor-bad-title = Etwas ist zu beheben
doctor-text = Die Diagnose sendet keine PIN und verbraucht keinen Versuch.
doctor-again = Erneut prüfen
doctor-ok = In Ordnung
doctor-warning = Achtung
doctor-problem = Problem
doctor-skipped = Nicht geprüft
doctor-report = Bericht für Hilfeanfragen, ohne persönliche Daten
doctor-copy = Bericht kopieren
doctor-copied = Bericht kopiert

## The PIN window and notices

prompt-title = Mit Ihrer CIE anmelden
prompt-submit = Anmelden
prompt-checking = PIN wird geprüft
prompt-accepted = PIN angenommen
prompt-signing = Warten auf die Signatur
prompt-signed-title = Sie können die Karte abnehmen
prompt-signed-text = Die Karte hat signiert. Fahren Sie im anfragenden Programm fort.
notice-unregistered-title = Die Karte ist noch nicht registriert
notice-unregistered-text = Der Browser kann sie nutzen, sobald sie auf diesem Computer registriert ist. Das ist nur einmal nötig, mit den 8 Ziffern der PIN.
notice-eight-title = Geben Sie alle 8 Ziffern ein
notice-eight-text = Zum Schutz Ihrer restlichen Versuche genügen 4 Ziffern diesmal nicht. Geben Sie im Browser die ganze PIN ein. Haben Sie sie auf einem anderen Gerät geändert, nehmen Sie die neue.
notice-expired-title = Ihre Karte ist abgelaufen
notice-expired-text = Websites lehnen sie auch mit der richtigen PIN ab. Beantragen Sie bei Ihrer Gemeinde oder Ihrem Konsulat eine neue.
notice-swapped-title = Die Karte wurde gewechselt
notice-swapped-text = Die Ziffern galten vielleicht der vorigen Karte. Sie wurden nicht gesendet, kein Versuch wurde verbraucht. Prüfen Sie, welche Karte aufliegt, und geben Sie deren PIN ein.
open-app-yourself = Die CIE-App ließ sich nicht öffnen. Starten Sie sie über das Anwendungsmenü.
understood = Verstanden

## Starting

no-display = Es gibt keinen Bildschirm für das Fenster. Verwenden Sie im Terminal den Befehl „cie“.
no-webview = Das Fenster lässt sich nicht öffnen ({ $reason }). Installieren Sie das Programm erneut; unter Windows braucht es Microsoft Edge WebView2.
no-demo = Die Demo lässt sich nicht starten: { $reason }
bad-request = Die Option --pin-window ist für das Browser-Modul, und von ihm kam keine Anfrage. Starten Sie die App ohne Optionen.
