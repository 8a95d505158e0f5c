# Model-made; no native speaker has reviewed it yet.

## Windows and their frame

window-main = CIE - Electronic identity card
window-pin = CIE - PIN request
window-notice = CIE - Notice
product = Electronic identity card
tabs = Sections
tab-card = Card
tab-browsers = Browsers
tab-doctor = Check-up
language = Language
demo-badge = Demo
demo-text = Virtual card. PIN { $pin }, PUK { $puk }.
demo-lay = Lay the card
demo-lift = Lift the card
cancel = Cancel
close = Close
done = Done
try-again = Try again
back-home = Back to the start
menu-hide = Hide CIE
menu-quit = Quit CIE
menu-edit = Edit
menu-cut = Cut
menu-copy = Copy
menu-paste = Paste
menu-select-all = Select All

## Home

looking-title = Looking for the reader…
no-service-title = The smart card service is off
no-service-text = It usually starts by itself when the reader is plugged in. Plug it in; if this screen does not change, the check-up tells you how to start it.
no-reader-title = Plug in your reader
no-reader-text = You need a contactless (NFC) reader, the kind that the card lies on. Plug it into a USB port and it will be noticed.
no-card-title = Lay your card on the reader
no-card-text = Take it out of its sleeve, put it in the middle and leave it there.
reader-name = Reader: { $reader }
other-card-title = This card is not a CIE
other-card-text = Take it off and lay your electronic identity card there, on its own. A health card or a bank card will not do.
unreadable-title = The card does not answer
several-title = There is more than one card
several-text = Choose the one to use, or take the others off.
several-unregistered = Card not registered
several-choose = Choose
several-other = Choose another card
several-choose-on = Choose the card on { $reader }
new-card-title = Register your card
new-card-text = You do this once, with the 8 digits of your PIN. After that, the last 4 are enough to log in to websites.
paired-title = This card is already paired
paired-text = It was paired with the official software on this computer. You can take that pairing over without typing the PIN.
ready-title = Your card is ready
ready-text = Choose “Entra con CIE” on the site and type the PIN’s last 4 digits.
expired-title = Your card has expired
expired-note = It expired on { $date } and websites will refuse it. Ask your town hall or consulate for a new card.
expiring-note = The card expires on { $date }. Book a new one with your town hall or consulate in good time.
blocked-title = The PIN is blocked
blocked-text = It was wrong three times. With the PUK, which came together with the PIN, you can choose a new one.
spent-title = The PIN and the PUK are blocked
spent-text = The card can no longer be unblocked. It is still valid as a document, but for online services you need a new one from your town hall or consulate.
unusable-title = This card cannot be used
browsers-waiting = A browser is not ready for the card yet.
fact-holder = Holder
fact-document = Document
fact-expiry = Expires
fact-program = Asked by
date = { $day }/{ $month }/{ $year }
cards-heading = Cards registered on this computer
cards-detail = Document { $document } · expiry { $date }
cards-blocked = PIN blocked
cards-expired = Expired
cards-expiring = Expires soon
cards-unreadable = Unreadable registration
start-doctor = Run the check-up
start-register = Register the card
start-register-instead = Register with the PIN
start-renew = Register again
start-import = Take the pairing over
start-login = Try a login
start-change = Change the PIN
start-unblock = Unblock with the PUK
start-unblocked-elsewhere = I have unblocked it elsewhere

## Forgetting a card

forget = Forget
forget-named = Forget the card of { $holder }
forget-title = Forget this card?
forget-text = Its details are erased from this computer. The card and its PIN do not change, and you can register it again at any time.
forget-confirm = Forget the card
forget-all = Forget everything…
forget-all-title = Forget everything?
forget-all-text = Every registered card and the settings are erased, and the browsers go back to how they were. The cards and their PINs do not change. Do this before you uninstall the program.
forget-all-confirm = Forget everything

## Forms

reveal = Show the digits
field-pin = PIN, all 8 digits
field-last-four = Last 4 digits of the PIN
field-old-pin = Current PIN, 8 digits
field-puk = PUK, 8 digits
field-new-pin = New PIN, 8 digits
field-repeat = New PIN again
needs-eight = This takes 8 digits. No try was used.
needs-four = This takes the last 4 digits, or all 8. No try was used.
new-needs-eight = Choose 8 digits.
new-too-simple = Too easy: avoid one repeated digit or a run.
repeat-differs = The two PINs differ.
tries-left = Tries left: { $tries } of { $of }.
tries-left-guess = Tries left, as far as this computer knows: { $tries } of { $of }.
pin-tries-unknown = The card does not say how many tries are left. Three mistakes in a row block the PIN.
puk-tries-unknown = The card does not say how many tries are left. After ten wrong PUKs it must be replaced.
pin-wrong = Wrong PIN.
pin-wrong-or-stale = Wrong PIN. If you changed it on another device, type all 8 digits.
puk-wrong = Wrong PUK.
puk-use-last-try = Use the last try
pin-last-try-eight = Last try: type all 8 digits. If they are wrong, you will need the PUK.
pin-then-puk = After one more mistake you will need the PUK.
puk-last-try = Last try for the PUK. If it is wrong, the card can never be unblocked and must be replaced. If in doubt, stop and ask your town hall.
card-missing = To go on, put the same card back on the reader.
change-title = Change the PIN
change-text = Choose 8 digits that nobody else could guess.
unblock-title = Unblock with the PUK
login-title = Try a login
register-title = Type your card’s PIN
register-text = The PIN came in two halves: the first 4 digits on the sheet from the counter, the last 4 by post, with the card.
register-submit = Register
change-submit = Change the PIN
unblock-text = Like the PIN, the PUK came half at the counter and half by post.
unblock-submit = Unblock
login-text = The card signs a test message, as it would for a website. Nothing leaves this computer.
login-submit = Try

## An unknown issuer

issuer-title = Who issued this card?
issuer-text = The card is signed by an authority that this program does not know. It may be newer than the program, or it may not be genuine.
issuer-note = A false card could capture your PIN. Go on only if you had it from your town hall or consulate and it has stayed with you since. No PIN has been sent to it.
issuer-accept = I trust this card

## While the card works, and afterwards

working-title = Leave the card on the reader
working-progress = Progress
working-stopping = Stopping…
failed-title = That did not work
registered-title = Card registered
registered-text = From now on the last 4 digits of the PIN are enough.
registered-next = One step remains: getting your browsers ready.
later = Later
changed-title = PIN changed
unblocked-title = Card unblocked
new-pin-text = The new PIN applies from now on. Keep it somewhere safe, away from the card.
new-pin-elsewhere = If you use the card on other computers or phones, register it again there.
logged-in-title = The login works
logged-in-text = The card accepted the PIN and its signature matches the certificate. You may take it off the reader.

## Browsers

browsers-title = Get your browsers ready
browsers-text = To use the card, each browser has to know this program. It takes one click, and can be undone.
browsers-ready-title = Your browsers are ready
browsers-ready-text = On the website choose “Entra con CIE”, lay the card on the reader and type the last 4 digits of your PIN.
browsers-demo = The demo leaves your browsers alone. Outside it, this is where one click gets them all ready.
browsers-install = Set up the browsers
browsers-remove = Undo the set-up
pin-window-switch = Ask for the PIN in this program’s window
pin-window-hint = Meant for Firefox, from its next start: it shows the tries left. With Chrome on Linux you are asked twice.

## Check-up

doctor-running-title = Checking…
doctor-good-title = Everything is in order
doctor-bad-title = Something needs attention
doctor-text = The check-up sends no PIN and uses no try.
doctor-again = Check again
doctor-ok = Fine
doctor-warning = Warning
doctor-problem = Problem
doctor-skipped = Not checked
doctor-report = Report for asking for help, with nothing personal
doctor-copy = Copy the report
doctor-copied = Report copied

## The PIN window and notices

prompt-title = Log in with your CIE
prompt-submit = Log in
prompt-checking = Checking the PIN
prompt-accepted = PIN accepted
prompt-signing = Waiting for the signature
prompt-signed-title = You may take the card off
prompt-signed-text = The card has signed. Carry on in the program that asked for it.
notice-unregistered-title = The card is not registered yet
notice-unregistered-text = The browser can use it once it is registered on this computer. You do this once, with the 8 digits of your PIN.
notice-eight-title = Type all 8 digits
notice-eight-text = To protect your remaining tries, 4 digits will not do this time. Type the whole PIN into the browser’s prompt. If you changed it on another device, use the new one.
notice-expired-title = Your card has expired
notice-expired-text = Websites will refuse it even with the right PIN. Ask your town hall or consulate for a new card.
notice-swapped-title = The card was swapped
notice-swapped-text = The digits may have been meant for the card that was there before, so they were not sent and no try was used. Check which card is on the reader, then type its PIN.
open-app-yourself = The CIE app did not open. Start it from your applications menu.
understood = I understand

## Starting

no-display = There is no display to open the window on. From a terminal, use the “cie” command.
no-webview = The window cannot be opened ({ $reason }). Install the program again; on Windows it needs Microsoft Edge WebView2.
no-demo = The demo cannot start: { $reason }
bad-request = The option --pin-window is for the browsers’ module, and no request came from it. Start the app without options.
