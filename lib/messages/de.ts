// German. A language model translated this, and no native speaker has checked it.
import { defineMessages } from "./types";

const UNVERIFIABLE =
  "Wir konnten bei {provider} nicht bestätigen, wer Sie sind. Daher wurde niemand angemeldet.";
const BAD_LOGOUT = "Die Abmeldenachricht von {provider} war ungültig.";

export const de = defineMessages({
  // Sign-in methods
  "method.email": "E-Mail",
  "method.passkey": "Passkey",
  "method.password": "Passwort",
  "method.unknown": "dem Anbieter",
  "state.operational": "In Betrieb",
  "state.degraded": "Eingeschränkt",
  "state.unavailable": "Nicht verfügbar",
  "state.misconfigured": "Falsch eingerichtet",
  "state.not_contacted": "Unbekannt",

  // The landing page and the dashboard
  "home.lead":
    "Konten, Einstellungen und eine Verwaltung sind schon da, und jede Zeile gehört Ihnen. Sehen Sie sich um, und fügen Sie dann eigene Seiten hinzu.",
  "home.signIn": "Anmelden",
  "home.methods.title": "Jede Anmeldemethode",
  "home.methods.text":
    "Fünfzig Anbieter, Codes per E-Mail und Passkeys. Setzen Sie ein oder zwei Variablen, und die Schaltfläche erscheint.",
  "home.outages.title": "Erreichbar, wenn andere ausfallen",
  "home.outages.text":
    "Der Ausfall eines Anbieters betrifft nur ihn. Alle anderen melden sich weiter an, und die Einstellungen zeigen den Grund.",
  "home.sessions.title": "Abgemeldet heißt abgemeldet",
  "home.sessions.text":
    "Jede Anfrage prüft die Sitzung. Wird sie beendet, gilt das auf jedem Gerät ab dem nächsten Klick.",
  "dashboard.title": "Übersicht",
  "dashboard.welcome": "Willkommen",
  "dashboard.welcomeByName": "Willkommen, {name}",
  "dashboard.signedIn": "Sie sind angemeldet.",
  "dashboard.methods.title": "Anmeldemethode hinzufügen",
  "dashboard.methods.text": "Halten Sie eine zweite bereit, falls ein Anbieter ausfällt.",
  "dashboard.devices.title": "Geräte ansehen",
  "dashboard.devices.text": "Melden Sie jedes davon von hier aus sofort ab.",
  "dashboard.admin.title": "Verwaltung öffnen",
  "dashboard.admin.text": "Benutzer, Rollen und Einladungen, für alle mit der Rolle admin.",
  "dashboard.placeholder": "Hier ist Platz für Ihre App. Beginnen Sie mit {file}.",

  // Around every page
  "nav.skip": "Zum Inhalt springen",
  "nav.main": "Hauptnavigation",
  "nav.admin": "Verwaltung",
  "nav.legal": "Rechtliches",
  "menu.open": "Konto: {name}",
  "menu.unnamed": "Ihr Konto",
  "menu.settings": "Kontoeinstellungen",
  "menu.signOut": "Abmelden",
  "form.resumed":
    "Es wurde noch nichts geändert. Ihre Eingaben sind noch da. Senden Sie das Formular erneut, um den Vorgang abzuschließen.",
  "form.resumedDialog": "Das ist noch nicht erledigt: {question}",
  "form.offline":
    "Wir konnten den Server nicht erreichen. Daher ist das vielleicht nicht erledigt. Prüfen Sie Ihre Verbindung, und versuchen Sie es erneut.",
  "form.outdated":
    "Die App wurde aktualisiert, seit Sie diese Seite geöffnet haben. Laden Sie sie neu, und versuchen Sie es erneut.",
  "impersonation.banner":
    "Sie sehen die App als {user}. Was Sie tun, wird unter beiden Namen protokolliert.",
  "impersonation.ended": "Sie sehen die App nicht mehr als eine andere Person.",
  "impersonation.return": "Zurück zu Ihrer eigenen Sitzung",
  "impersonation.settings":
    "Solange Sie die App als diese Person sehen, können Sie hier nur ihren Namen ändern.",
  "impersonation.closed":
    "Diese Seite ist gesperrt, solange Sie die App als eine andere Person sehen.",
  "impersonation.organization.provider":
    "Diese Organisation lässt nur Personen ein, die sich bei ihrem eigenen Anbieter angemeldet haben. Sie bleibt daher gesperrt, solange Sie die App als eines ihrer Mitglieder sehen.",
  "impersonation.organization.secondFactor":
    "Diese Organisation verlangt einen zweiten Faktor, und Ihre eigene Anmeldung hatte keinen. Kehren Sie zu Ihrer eigenen Sitzung zurück, richten Sie einen ein, und beginnen Sie die Ansicht neu.",
  "common.continue": "Weiter",
  "common.cancel": "Abbrechen",
  "common.save": "Speichern",
  "common.dismiss": "Schließen",
  "common.search": "Suchen",
  "common.copy": "Kopieren",
  "common.copied": "Kopiert",
  "common.tryAgain": "Erneut versuchen",
  "common.justNow": "gerade eben",
  "common.emailAddress": "E-Mail-Adresse",
  "common.sendCode": "Code senden",

  // The login page
  "login.title": "Anmelden",
  "login.heading": "Bei {app} anmelden",
  "login.leadOpen": "Neu hier? Ihr Konto wird dabei angelegt.",
  "login.leadClosed": "Für bestehende und eingeladene Benutzer.",
  "login.confirmHeading": "Bestätigen Sie, dass Sie es sind",
  "login.confirmLead": "Danach bringen wir Sie zurück.",
  "login.goBack": "Ohne erneute Anmeldung zurück",
  "login.deleted": "Ihr Konto wurde gelöscht.",
  "login.noMethod":
    "Es ist noch keine Anmeldemethode eingerichtet. Wenn dies Ihre App ist, fügen Sie eine hinzu, wie in {file} gezeigt.",
  "login.continueWith": "Weiter mit {provider}",
  "login.lastUsed": "Zuletzt verwendet",
  "login.or": "oder",
  "login.workEmail": "Geschäftliche E-Mail-Adresse",
  "login.emailPlaceholder": "name@example.com",
  "login.passwordPlaceholder": "Leer lassen für einen Code",
  "login.useCode": "Code per E-Mail senden",
  "login.forgotPassword": "Passwort vergessen?",
  "login.retry": "Erneut mit {provider} versuchen",
  "login.reference": "Referenz: {code}",
  "login.signedOut": "Sie sind abgemeldet.",
  "login.everyoneSignedOut": "Alle wurden abgemeldet, auch Sie.",
  "botCheck.label": "Eine Prüfung, ob Sie ein Mensch sind",
  "botCheck.needsScripts":
    "Dieses Formular prüft, ob Sie ein Mensch sind, und braucht dafür JavaScript. Schalten Sie es ein, oder wählen Sie einen anderen Weg.",
  "botCheck.notLoaded":
    "Die Prüfung, ob Sie ein Mensch sind, konnte nicht geladen werden. Laden Sie die Seite neu, oder wählen Sie einen anderen Weg.",
  "login.invitationLead":
    "Um Ihre Einladung zu öffnen, melden Sie sich mit der E-Mail-Adresse an, an die sie gesendet wurde.",
  "code.heading": "Sehen Sie in Ihr Postfach",
  "code.lead": "Wir haben einen Code und einen Link an {email} gesendet.",
  "code.label": "Code",
  "code.placeholder": "Code eingeben",
  "code.resend": "Neue E-Mail senden",
  "code.goBack": "Zurück",
  "code.resent": "Wir haben eine neue E-Mail gesendet.",
  "code.rationedLead":
    "Es wurden so viele E-Mails angefordert, dass wir sie derzeit nur an Personen mit Konto senden. Falls {email} eines hat, haben wir einen Code und einen Link dorthin gesendet. Wird der Code abgelehnt, öffnen Sie den Link in der neuesten E-Mail. Ohne Konto versuchen Sie es in einer Stunde erneut, oder wählen Sie einen anderen Weg.",
  "code.unsentHeading": "Geben Sie Ihren Code ein",
  "code.unsentLead":
    "Falls eine frühere E-Mail bei {email} angekommen ist, gelten ihr Code und ihr Link weiterhin.",
  "code.linkOnlyLead":
    "Öffnen Sie den Link, den wir an {email} gesendet haben. Nach zu vielen Fehlversuchen funktionieren Codes für diese Adresse bis zu einer Stunde lang nicht.",
  "passkey.signIn": "Mit einem Passkey anmelden",
  "passkey.use": "Passkey verwenden",
  "passkey.add": "Passkey hinzufügen",
  "passkey.exists": "Dieses Gerät hat schon einen Passkey für Ihr Konto.",
  "passkey.failed":
    "Der Passkey konnte nicht verwendet werden. Versuchen Sie es erneut, oder wählen Sie eine andere Methode.",
  "secondFactor.title": "Bestätigung in zwei Schritten",
  "secondFactor.lead": "Geben Sie den sechsstelligen Code aus Ihrer Authenticator-App ein.",
  "secondFactor.passkeyLead": "Schließen Sie die Anmeldung mit Ihrem Passkey ab.",
  "secondFactor.recovery.open": "Wiederherstellungscode verwenden",
  "secondFactor.recovery.label": "Wiederherstellungscode",
  "secondFactor.recovery.button": "Verwenden",
  "secondFactor.lost":
    "Wenn Sie ausgesperrt sind, bitten Sie den Betreiber dieser App, Ihren zweiten Faktor zurückzusetzen.",

  // The steps of an emailed link, and of a provider that answers in the URL's fragment
  "link.open.title": "Öffnen Sie Ihren Link",
  "link.open.text":
    "Kopieren Sie den ganzen Link aus der E-Mail oder der Adressleiste, und fügen Sie ihn hier ein. In dem Browser, in dem Sie ihn angefordert haben, funktioniert auch der Code.",
  "link.signIn.title": "Mit dieser E-Mail-Adresse anmelden?",
  "link.signIn.button": "Anmelden",
  "link.link.title": "Diese E-Mail-Adresse verknüpfen?",
  "link.link.button": "Verknüpfen",
  "link.warning": "Fahren Sie nur fort, wenn sie Ihnen gehört und Sie dies angefordert haben.",
  "link.change.title": "Soll dies die E-Mail-Adresse Ihres Kontos werden?",
  "link.change.button": "E-Mail-Adresse ändern",
  "link.elsewhere.title": "Fahren Sie im anderen Browser fort",
  "link.elsewhere.text":
    "Dieser Link funktioniert nur in dem Browser, in dem Sie ihn angefordert haben. Öffnen Sie ihn dort, oder geben Sie dort den Code aus der E-Mail ein. Bisher wurde nichts geändert.",
  "claim.title": "Vielleicht haben Sie schon ein Konto",
  "claim.text":
    "Ein Konto hier hat die Adresse {email}, hat sie aber nie bestätigt. Wenn es Ihres ist, geben Sie einmal sein Passwort ein. Danach können Sie sich dort auch mit Codes anmelden.",
  "claim.wrong": "Das ist nicht das Passwort dieses Kontos.",
  "claim.otherwise":
    "Wenn Sie das Passwort vergessen haben, wenden Sie sich an die Betreiber dieser App. Ein neues Konto ist zunächst leer.",
  "claim.anew": "Stattdessen ein neues Konto erstellen",
  "relay.title": "Anmeldung mit {provider}",
  "relay.needsScript": "Dieser Schritt benötigt JavaScript.",
  "relay.confirm.title": "Mit {provider} fortfahren?",
  "relay.confirm.account": "Sie werden als {account} angemeldet.",
  "relay.confirm.warning":
    "Brechen Sie ab, wenn das nicht Ihr eigenes Konto ist. Wem es gehört, der könnte alles sehen, was Sie hier tun.",

  // Settings
  "settings.title": "Einstellungen",
  "settings.sections": "Abschnitte",
  "settings.done.profile_saved": "Ihr Profil ist gespeichert.",
  "settings.done.passkey_renamed": "Der Passkey ist umbenannt.",
  "settings.done.linked": "{provider} ist verknüpft. Sie können sich jetzt damit anmelden.",
  "settings.done.unlinked": "{provider} ist getrennt und meldet Sie nicht mehr an.",
  "settings.done.session_ended": "Das Gerät ist abgemeldet.",
  "settings.done.others_ended": "Alle anderen Geräte sind abgemeldet.",
  "settings.done.password_set":
    "Ihr Passwort ist gespeichert, und Ihre anderen Geräte sind abgemeldet.",
  "settings.done.password_removed": "Ihr Passwort ist entfernt.",
  "settings.done.authenticator_removed": "Ihre Authenticator-App ist entfernt.",
  "settings.done.app_disconnected": "Die App ist getrennt.",
  "settings.done.api_token_revoked": "Das Token ist widerrufen.",
  "settings.done.email_changed": "Ihre E-Mail-Adresse wurde geändert.",
  "settings.unknownProvider": "Dieses Konto",
  "profile.title": "Profil",
  "profile.about": "So erscheinen Sie in dieser App.",
  "profile.noEmail": "Keine E-Mail-Adresse",
  "profile.name": "Name",
  "profile.source": "Bild und E-Mail-Adresse von",
  "profile.hint": "Leeren Sie das Feld, um den Namen aus Ihrer Anmeldung zu verwenden.",
  "profile.save": "Profil speichern",
  "changeEmail.title": "E-Mail-Adresse ändern",
  "changeEmail.replaceLead":
    "Wir senden einen Code an die neue Adresse. Sobald Sie ihn eingeben, melden Sie sich mit ihr statt mit {email} an. Ihr Passwort, Ihre Tokens und Ihre Mitgliedschaften bleiben erhalten.",
  "changeEmail.addLead":
    "Wir senden einen Code an die neue Adresse. Sobald Sie ihn eingeben, ist sie die Adresse Ihres Kontos. Sie können sich weiterhin wie bisher anmelden.",
  "changeEmail.field": "Neue E-Mail-Adresse",
  "changeEmail.same": "Das ist bereits Ihre E-Mail-Adresse.",
  "changeEmail.taken":
    "Diese E-Mail-Adresse gehört zu einem anderen Konto. Ihre wurde deshalb nicht geändert.",
  "methods.title": "Anmeldemethoden",
  "methods.about": "So melden Sie sich bei diesem Konto an.",
  "methods.unverified": "E-Mail-Adresse nicht bestätigt",
  "methods.unusable": "Keine Anmeldung möglich",
  "methods.dates": "Hinzugefügt {added} · Verwendet {used}",
  "methods.needed":
    "Diese Methode brauchen Sie zum Anmelden. Fügen Sie eine weitere als Reserve hinzu.",
  "methods.unlink.button": "Trennen",
  "methods.unlink.label": "{provider} trennen, {account}",
  "methods.unlink.question": "{provider} trennen?",
  "methods.remove.button": "Entfernen",
  "methods.remove.label": "{provider} entfernen, {account}",
  "methods.remove.question": "{provider} entfernen?",
  "methods.consequence": "Mit {account} können Sie sich dann nicht mehr anmelden.",
  "methods.add": "Weitere hinzufügen",
  "methods.link": "{provider} verknüpfen",
  "methods.emailToLink": "Zu verknüpfende E-Mail-Adresse",
  "methods.newPasskeyName": "Name eines neuen Passkeys",
  "methods.passkeyName": "Name",
  "methods.rename.button": "Umbenennen",
  "methods.rename.field": "Neuer Name für {name}",
  "methods.rename.label": "{name} umbenennen",
  "offer.title": "Anmeldemethode verknüpfen",
  "offer.provider.heading": "{provider} verknüpfen?",
  "offer.provider.text":
    "Sie sind angemeldet. Verknüpfen Sie auch {provider}, dann können Sie sich künftig mit beidem anmelden.",
  "offer.email.heading": "Ihre E-Mail-Adresse verknüpfen?",
  "offer.email.text":
    "Sie sind angemeldet. Verknüpfen Sie auch Ihre E-Mail-Adresse, dann können Sie sich künftig mit beidem anmelden.",
  "offer.decline": "Nicht jetzt",
  "security.title": "Sicherheit",
  "security.about": "Wonach Sie bei der Anmeldung außerdem gefragt werden.",
  "password.none": "Melden Sie sich an, ohne auf eine E-Mail zu warten.",
  "password.since": "Zuletzt geändert {time}",
  "password.set": "Passwort festlegen",
  "password.setLead":
    "Mit einem Passwort müssen Sie nicht auf einen Code warten. Codes funktionieren weiterhin. Ihre anderen Geräte werden abgemeldet.",
  "password.change": "Passwort ändern",
  "password.chooseNew": "Neues Passwort wählen",
  "password.changeLead": "Ihre anderen Geräte werden abgemeldet.",
  "password.current": "Aktuelles Passwort",
  "password.new": "Neues Passwort",
  "password.rules":
    "Verwenden Sie mindestens {length, plural, other {# Zeichen}}. Einige Wörter ohne Zusammenhang eignen sich gut.",
  "password.show": "Anzeigen",
  "password.hide": "Verbergen",
  "password.save": "Passwort speichern",
  "password.remove.label": "Passwort entfernen",
  "password.remove.question": "Ihr Passwort entfernen?",
  "password.remove.text": "Es meldet Sie dann nicht mehr an.",
  "authenticator.title": "Authenticator-App",
  "authenticator.none":
    "Lassen Sie sich bei jeder Anmeldung nach einem Code von Ihrem Telefon fragen.",
  "authenticator.since": "Eingerichtet {time}",
  "authenticator.isOn": "Aktiv",
  "authenticator.isRequired": "Vorgeschrieben",
  "authenticator.setUp": "Authenticator-App einrichten",
  "authenticator.lead":
    "Scannen Sie dies mit einer Authenticator-App oder einem Passwortmanager. Ihre anderen Geräte werden abgemeldet.",
  "authenticator.required":
    "Ihr Konto braucht einen zweiten Faktor, bevor Sie fortfahren können. Scannen Sie dies mit einer Authenticator-App oder einem Passwortmanager. Ihre anderen Geräte werden abgemeldet.",
  "authenticator.replace":
    "Scannen Sie dies mit Ihrer neuen App. Die alte gilt, bis Sie hier einen Code eingegeben haben. Ihre anderen Geräte werden abgemeldet.",
  "authenticator.qrCode": "QR-Code für eine Authenticator-App",
  "authenticator.orKey": "Oder geben Sie diesen Schlüssel in die App ein:",
  "authenticator.openApp": "App auf diesem Gerät öffnen",
  "authenticator.code": "Code aus der App",
  "authenticator.confirm": "Bestätigen",
  "authenticator.change": "App wechseln",
  "authenticator.remove.label": "Authenticator-App entfernen",
  "authenticator.remove.question": "Ihre Authenticator-App entfernen?",
  "authenticator.remove.text":
    "Sie werden dann nicht mehr nach ihrem Code gefragt, und Ihre Wiederherstellungscodes entfallen.",
  "recovery.title": "Wiederherstellungscodes",
  "recovery.left":
    "{count, plural, =0 {Keiner ist übrig.} one {# ist übrig.} other {# sind übrig.}} Jeder meldet Sie einmal ohne Ihre App an.",
  "recovery.replace.button": "Neue Codes erstellen",
  "recovery.replace.heading": "Neue Wiederherstellungscodes erstellen?",
  "recovery.replace.lead":
    "Ihre Authenticator-App ist eingerichtet. Neue Codes ersetzen Ihre bisherigen.",
  "recovery.save.heading": "Bewahren Sie Ihre Wiederherstellungscodes auf",
  "recovery.save.lead":
    "Wenn Sie Ihre Authenticator-App verlieren, ersetzt jeder dieser Codes sie einmal. Sie werden nicht noch einmal angezeigt.",
  "recovery.save.done": "Ich habe sie gespeichert",
  "tokens.title": "API-Tokens",
  "tokens.about":
    "Mit einem Token ruft ein Skript oder eine andere App die API in Ihrem Namen auf.",
  "tokens.name": "Name des Tokens",
  "tokens.expiry": "Läuft ab",
  "tokens.expiry.days": "{days, plural, one {In # Tag} other {In # Tagen}}",
  "tokens.expiry.never": "Nie",
  "tokens.organization": "Organisation",
  "tokens.organization.none": "Keine",
  "tokens.organization.hint":
    "Wenn Sie eine Organisation wählen, sehen deren Admins den Namen und die letzte Nutzung dieses Tokens und können es widerrufen.",
  "tokens.scopes": "Was es darf, außer Ihr Profil zu lesen",
  "tokens.hint": "Es endet, wenn Sie die Anmeldemethode entfernen, die Sie gerade nutzen.",
  "tokens.create": "Token erstellen",
  "tokens.confirmFirst": "Erneut anmelden, um ein Token zu erstellen",
  "tokens.created.heading": "Kopieren Sie Ihr neues Token",
  "tokens.created.text":
    "Es wird nicht noch einmal angezeigt. Halten Sie es so geheim wie ein Passwort.",
  "tokens.created.done": "Fertig",
  "tokens.used": "Zuletzt genutzt {time}",
  "tokens.unused": "Noch nie genutzt",
  "tokens.expires": "Läuft {time} ab",
  "tokens.lasts": "Läuft nie ab",
  "tokens.expired": "Abgelaufen",
  "tokens.ended": "Beendet",
  "tokens.suspended": "Gesperrt",
  "tokens.refusal.unbacked":
    "Die Anmeldemethode, mit der es erstellt wurde, gibt es nicht mehr. Erstellen Sie ein neues Token.",
  "tokens.refusal.second_factor_skipped":
    "Dieses Token wurde ohne den zweiten Faktor des Kontos erstellt und ist beendet. Erstellen Sie ein neues.",
  "tokens.refusal.account_disabled": "Es funktioniert wieder, sobald das Konto aktiviert ist.",
  "tokens.refusal.provider_refused":
    "Es funktioniert wieder nach einer neuen Anmeldung bei dem Anbieter, mit dem es erstellt wurde.",
  "tokens.refusal.forbidden":
    "Die Anmelderegeln für dieses Konto lassen es nicht zu. Fragen Sie den Betreiber dieser App.",
  "tokens.refusal.feature_off":
    "Dieses Token gilt für eine Organisation, und die App hat Organisationen abgeschaltet.",
  "tokens.refusal.second_factor_required":
    "Dieses Konto braucht einen zweiten Faktor, der diesem Token fehlt. Melden Sie sich damit an und erstellen Sie ein neues Token.",
  "tokens.refusal.organization_provider":
    "Die Organisation verlangt eine Anmeldung bei ihrem Anbieter, die diesem Token fehlt. Melden Sie sich dort an und erstellen Sie ein neues Token.",
  "tokens.refusal.organization_second_factor":
    "Die Organisation verlangt einen zweiten Faktor, der diesem Token fehlt. Melden Sie sich damit an und erstellen Sie ein neues Token.",
  "tokens.otherResource": "Dieses Token wurde für eine andere URL ausgestellt.",
  "tokens.revoke.button": "Widerrufen",
  "tokens.revoke.label": "{name} widerrufen",
  "tokens.revoke.question": "{name} widerrufen?",
  "tokens.revoke.text": "Alles, was dieses Token nutzt, funktioniert sofort nicht mehr.",
  "apps.title": "Verbundene Apps",
  "apps.about": "Apps, denen Sie erlaubt haben, Ihr Konto zu nutzen.",
  "apps.none": "Sie haben keine App verbunden.",
  "apps.from.declared": "Eine eigene App dieser Website",
  "apps.from.document": "Herausgegeben von {host}, mit selbst gewähltem Namen",
  "apps.from.registered": "Hat ihren Namen selbst gewählt, niemand hat ihn geprüft",
  "apps.from.registeredAt": "Hat ihren Namen selbst gewählt und den Zugriff unter {host} erhalten",
  "apps.scopes": "Was sie darf",
  "apps.profile": "Name, E-Mail-Adresse, Bild und Rollen des Kontos sehen",
  "apps.connected": "Verbunden {time}",
  "apps.refusal.ended": "Ihr Zugriff ist beendet. Verbinden Sie sie aus der App heraus neu.",
  "apps.refusal.account_disabled": "Sie funktioniert wieder, sobald das Konto aktiviert ist.",
  "apps.refusal.provider_refused":
    "Sie funktioniert wieder nach einer neuen Anmeldung bei dem Anbieter, mit dem sie verbunden wurde.",
  "apps.refusal.forbidden":
    "Die Anmelderegeln für dieses Konto lassen sie nicht zu, oder sie wird nicht mehr angeboten. Fragen Sie den Betreiber dieser Website.",
  "apps.refusal.feature_off":
    "Diese Website hat verbundene Apps abgeschaltet. Sie funktioniert wieder, falls sie eingeschaltet werden.",
  "apps.refusal.organization_off":
    "Diese Website hat verbundene Apps oder Organisationen abgeschaltet. Die App braucht beides.",
  "apps.refusal.second_factor_required":
    "Dieses Konto braucht einen zweiten Faktor, und die App wurde ohne verbunden. Melden Sie sich damit an und verbinden Sie die App neu.",
  "apps.refusal.organization_provider":
    "Die Organisation verlangt eine Anmeldung bei ihrem Anbieter, und die App wurde ohne verbunden. Melden Sie sich dort an und verbinden Sie die App neu.",
  "apps.refusal.organization_second_factor":
    "Die Organisation verlangt einen zweiten Faktor, und die App wurde ohne verbunden. Melden Sie sich damit an und verbinden Sie die App neu.",
  "apps.revoke.text":
    "Diese App verliert sofort ihren Zugriff. Um ihn zurückzubekommen, muss sie erneut zugelassen werden.",
  "tokens.whose": "Gehört zu {user}.",
  "tokens.revoke.labelOf": "{name} von {user} widerrufen",
  "consent.title": "App verbinden",
  "consent.heading": "{name} möchte Ihr Konto nutzen",
  "consent.from.declared": "Diese App gehört zu {site}.",
  "consent.from.document":
    "Diese App wird von {host} herausgegeben und hat ihren Namen selbst gewählt.",
  "consent.from.registered": "Diese App hat ihren Namen selbst gewählt. Niemand hat ihn geprüft.",
  "consent.scopes": "Die App darf dann:",
  "consent.profile": "Ihren Namen, Ihre E-Mail-Adresse, Ihr Bild und Ihre Rollen sehen",
  "consent.backend": "Den Dienst unter {host} in Ihrem Namen nutzen",
  "consent.organization": "Für welche Organisation?",
  "consent.organization.hint":
    "Deren Admins sehen, dass Sie diese App nutzen, und können sie trennen.",
  "consent.organization.choose": "Bitte wählen",
  "consent.organization.none": "Keine, nur mein eigenes Konto",
  "consent.to.site": "Wenn Sie zustimmen, geht der Zugriff an {host}.",
  "consent.to.device":
    "Der Zugriff geht an ein Programm auf diesem Gerät, unter {host}. Stimmen Sie nur zu, wenn Sie dies gerade selbst gestartet haben.",
  "consent.code": "Prüfen Sie, ob Ihr Gerät diesen Code zeigt:",
  "consent.code.warning":
    "Lehnen Sie ab, wenn Ihnen jemand diesen Code oder Link geschickt hat. Diese Person käme sonst in Ihr Konto.",
  "consent.allow": "Erlauben",
  "consent.deny": "Ablehnen",
  "consent.account": "Sie sind als {account} angemeldet.",
  "consent.switch": "Anderes Konto verwenden",
  "consent.allowed.title": "Sie haben {name} zugelassen",
  "consent.allowed.text": "Sie können diese Seite schließen und zur App zurückkehren.",
  "consent.denied.title": "Sie haben {name} abgelehnt",
  "consent.denied.text":
    "Diese Anfrage gibt der App keinen Zugriff. Um sie doch zu verbinden, beginnen Sie in der App von vorn.",
  "consent.manage": "Verbundene Apps ansehen",
  "consent.refused.title": "Diese App kann sich nicht verbinden",
  "consent.refused.text":
    "Die Anfrage der App wurde abgelehnt. Entfernen Sie die Verbindung in der App und fügen Sie sie neu hinzu. Hilft das nicht, teilen Sie den Herstellern dies mit:",
  "consent.refused.back": "Zurück zu {host}",
  "userCode.title": "Gerät verbinden",
  "userCode.lead": "Geben Sie den Code ein, den Ihr Gerät oder Ihre Kommandozeile zeigt.",
  "userCode.field": "Code",
  "devices.title": "Geräte",
  "devices.about": "Hier sind Sie angemeldet.",
  "devices.name": "{browser} unter {system}",
  "devices.unknown": "Unbekanntes Gerät",
  "devices.current": "Dieses Gerät",
  "devices.lastSeen": "{provider} · Zuletzt aktiv {time}",
  "devices.impersonation": "Ansicht dieses Kontos durch einen Admin",
  "devices.signOut.button": "Abmelden",
  "devices.signOut.label": "{device} abmelden",
  "devices.signOut.question": "{device} abmelden?",
  "devices.signOut.text": "Wer dieses Gerät benutzt, muss sich erneut anmelden.",
  "devices.signOutOthers.button": "Alle anderen abmelden",
  "devices.signOutOthers.question": "Alle anderen Geräte abmelden?",
  "devices.signOutOthers.text": "Sie bleiben nur hier angemeldet.",
  "activity.title": "Letzte Aktivitäten",
  "activity.about":
    "Wir bewahren sie bis zu {days, plural, one {# Tag} other {# Tage}} auf. Ihr Download enthält alle.",
  "activity.none": "In letzter Zeit gab es keine.",
  "activity.registered": "Konto mit {provider} erstellt",
  "activity.signed_in": "Mit {provider} angemeldet",
  "activity.refused": "Ein Versuch mit {provider} wurde abgelehnt",
  "activity.linked": "{provider} verknüpft",
  "activity.unlinked": "{provider} getrennt",
  "activity.signed_out": "Abgemeldet",
  "activity.session_revoked": "Andere Geräte abgemeldet",
  "activity.provider_signed_out": "Von {provider} abgemeldet",
  "activity.password_set": "Neues Passwort festgelegt",
  "activity.password_removed": "Passwort entfernt",
  "activity.authenticator_added": "Authenticator-App eingerichtet",
  "activity.authenticator_removed": "Die Authenticator-App wurde entfernt",
  "activity.recovery_codes_replaced": "Neue Wiederherstellungscodes erstellt",
  "activity.recovery_code_used": "Wiederherstellungscode verwendet",
  "activity.app_connected": "App verbunden",
  "activity.app_disconnected": "Eine App wurde getrennt",
  "activity.app_disconnected_by_organization": "Ein Admin einer Organisation hat eine App getrennt",
  "activity.app_ended": "Eine App wurde mit der Anmeldemethode getrennt, auf der sie beruhte",
  "activity.app_token_reused":
    "Eine App wurde getrennt, weil ihre Anmeldung kopiert worden sein könnte",
  "activity.api_token_created": "API-Token erstellt",
  "activity.api_token_revoked": "Ein API-Token wurde widerrufen",
  "activity.api_token_revoked_by_organization":
    "Ein Admin einer Organisation hat ein API-Token widerrufen",
  "activity.api_token_ended": "Ein API-Token endete mit der Anmeldemethode, auf der es beruhte",
  "activity.address_released":
    "Ein Administrator hat eine E-Mail-Adresse dieses Kontos freigegeben",
  "activity.second_factor_refused":
    "{method, select, password {Das Passwort war richtig} other {Die Anmeldung mit {provider} war richtig}}, aber der Code des zweiten Schritts wurde nicht angenommen",
  "activity.impersonated": "Ein Admin hat die App als dieses Konto angesehen",
  "activity.address_changed": "E-Mail-Adresse geändert",
  "status.title": "Dienststatus",
  "status.about": "Hier sehen Sie, ob jede Anmeldemethode funktioniert.",
  "status.fine": "Es ist keine Störung bekannt.",
  "status.degraded": "Die Anmeldung kann fehlschlagen. Die Störung begann {time}.",
  "status.unavailable": "Die Anmeldung funktioniert nicht. Der Ausfall begann {time}.",
  "status.misconfigured":
    "Die Anmeldung funktioniert erst wieder, wenn wir die Einrichtung korrigiert haben. Wir haben es {time} bemerkt.",
  "status.stale": "Es kommen keine Aktualisierungen an, daher kann diese Anzeige veraltet sein.",
  "status.checking": "Wird geprüft",
  "status.checked": "Zuletzt {time} geprüft.",
  "data.title": "Ihre Daten",
  "data.about": "Laden Sie eine Kopie herunter, oder löschen Sie sie endgültig.",
  "data.download.title": "Meine Daten herunterladen",
  "data.download.text": "Eine Kopie Ihres Kontos und seiner Daten, als JSON.",
  "data.download.button": "Herunterladen",
  "data.delete.title": "Mein Konto löschen",
  "data.delete.text": "Entfernt Ihr Konto und seine Daten.",
  "data.delete.button": "Konto löschen",
  "data.delete.question": "Ihr Konto löschen?",
  "data.delete.consequence":
    "Ihr Profil, Ihre Anmeldemethoden, Geräte und Aktivitäten werden entfernt. Das lässt sich nicht rückgängig machen.",

  // Organizations
  "org.title": "Organisationen",
  "org.switcher": "Organisation wechseln",
  "org.all": "Alle Organisationen",
  "org.role": "Rolle",
  "org.role.owner": "Inhaber",
  "org.role.admin": "Administrator",
  "org.role.member": "Mitglied",
  "org.list.title": "Ihre Organisationen",
  "org.list.about": "Hier sind Sie Mitglied.",
  "org.list.none":
    "Sie sind noch in keiner Organisation. Wenn jemand Sie einlädt, erscheint die Einladung hier.",
  "org.received.title": "Einladungen für Sie",
  "org.received.about": "Treten Sie nur bei, wenn Sie den Absender kennen.",
  "org.received.from": "Von {sender} · Läuft {time} ab",
  "org.create.title": "Organisation erstellen",
  "org.create.lead": "Sie werden ihr Inhaber und können danach andere einladen.",
  "org.create.button": "Organisation anlegen",
  "org.name": "Name",
  "org.slug": "Kurzname",
  "org.home.settings": "Mitglieder und Einstellungen",
  "org.home.placeholder": "Hierher gehört, was diese Organisation teilt. Beginnen Sie mit {file}.",
  "org.invitation.title": "Einladung",
  "org.invitation.heading": "{organization} beitreten?",
  "org.invitation.text":
    "{sender} hat {email} mit der Rolle {role} eingeladen. Die Mitglieder sehen dann Ihren Namen und Ihre E-Mail-Adresse.",
  "org.invitation.accept": "Einladung annehmen",
  "org.invitation.decline": "Ablehnen",
  "org.invitation.view": "Einladung ansehen",
  "org.invitation.closed": "Diese Einladung lässt sich nicht nutzen",
  "org.invitation.link": "Diese E-Mail-Adresse verknüpfen",
  "org.invitation.switch": "Abmelden und ein anderes Konto nutzen",
  "org.forbidden":
    "Ihre Rolle in dieser Organisation erlaubt diese Seite nicht. Die Inhaber und Admins der Organisation können Ihre Rolle ändern.",
  "org.access.title": "Noch ein Schritt",
  "org.access.sign_in": "{organization} lässt nur herein, wer sich mit {provider} anmeldet.",
  "org.access.link":
    "{organization} lässt nur herein, wer sich mit {provider} anmeldet. Verknüpfen Sie zuerst Ihr dortiges Konto, und melden Sie sich dann damit an.",
  "org.access.enrol":
    "{organization} lässt nur herein, wer sich mit einem zweiten Faktor anmeldet.",
  "org.access.stuck":
    "{organization} verlangt eine Anmeldung, die diese App gerade nicht anbietet. Wenden Sie sich an den Betreiber dieser App.",
  "org.settings.title": "Einstellungen der Organisation",
  "org.done.renamed": "Die Organisation ist gespeichert.",
  "org.done.invited": "Die Einladung ist verschickt.",
  "org.done.invited_by_link":
    "Die Einladung ist bereit. Kopieren Sie den Link, und verschicken Sie ihn selbst.",
  "org.done.withdrawn": "Die Einladung ist zurückgezogen.",
  "org.done.declined": "Sie haben die Einladung abgelehnt.",
  "org.done.role_changed": "Die Rolle ist geändert.",
  "org.done.handed_over": "Die Organisation ist übergeben, und Sie sind jetzt Administrator.",
  "org.done.removed": "Das Mitglied ist entfernt.",
  "org.done.left": "Sie haben die Organisation verlassen.",
  "org.done.requirements_saved": "Die Anforderungen sind gespeichert.",
  "org.done.deleted": "Die Organisation ist gelöscht.",
  "org.members.title": "Mitglieder",
  "org.members.count":
    "{count, plural, one {# Person hat Zugang.} other {# Personen haben Zugang.}}",
  "org.members.search": "Mitglieder suchen",
  "org.members.noMatch": "Kein Mitglied passt dazu.",
  "org.members.partial":
    "Es passen mehr Mitglieder, als eine Suche zeigen kann. Grenzen Sie sie weiter ein.",
  "org.members.you": "Sie",
  "org.members.disabled": "Gesperrt",
  "org.members.unnamed": "Mitglied ohne Namen",
  "org.members.joined": "Beigetreten {time}",
  "org.members.roleOf": "Rolle von {name}",
  "org.members.furtherRoles": "Weitere Rollen",
  "org.members.furtherRolesOf": "Weitere Rollen von {name}",
  "org.members.saveRole": "Rolle von {name} speichern",
  "org.members.remove.label": "{name} entfernen",
  "org.members.remove.question": "{name} entfernen?",
  "org.members.remove.text":
    "Der Zugang zu {organization} endet sofort. Zurück führt nur eine neue Einladung.",
  "org.tokens.title": "API-Tokens",
  "org.tokens.titleWithApps": "Apps und Tokens",
  "org.tokens.about":
    "Jeder dieser Zugänge handelt in dieser Organisation im Namen seines Mitglieds. Die eines Inhabers kann nur ein Inhaber widerrufen.",
  "org.tokens.search": "Nach Mitglied suchen",
  "org.tokens.none": "Kein Mitglied hat welche für diese Organisation.",
  "org.tokens.noMatch": "Kein passendes Mitglied hat welche.",
  "org.tokens.noneHere": "Auf dieser Seite ist nichts mehr gültig.",
  "org.pages": "Seiten",
  "org.pages.first": "Zurück zu den neuesten",
  "org.pages.next": "Ältere",
  "org.invite.title": "Einladungen",
  "org.invite.aboutEmail":
    "Wir senden einen Link per E-Mail. Er gilt eine Woche und nur für den Inhaber dieser Adresse.",
  "org.invite.aboutLink":
    "Sie erhalten einen Link zum Weitergeben. Er gilt eine Woche und nur für den Inhaber dieser Adresse.",
  "org.invite.button": "Einladen",
  "org.invite.placeholder": "kollegin@example.com",
  "org.invite.copy": "Link kopieren",
  "org.invite.withdraw.button": "Zurückziehen",
  "org.invite.withdraw.label": "Einladung für {email} zurückziehen",
  "org.invite.withdraw.question": "Diese Einladung zurückziehen?",
  "org.invite.withdraw.text": "{email} kann damit nicht mehr beitreten.",
  "org.general.title": "Allgemein",
  "org.general.about":
    "Wenn Sie den Kurznamen ändern, funktionieren alte Links zu dieser Organisation nicht mehr.",
  "org.general.save": "Änderungen speichern",
  "org.security.title": "Sicherheit",
  "org.security.about": "Wem etwas Verlangtes fehlt, dem zeigen wir den Weg dorthin.",
  "org.security.provider": "Anmeldung mit {provider} verlangen",
  "org.security.providerText": "Wer sich mit {provider} anmeldet, wird in jedem Fall Mitglied.",
  "org.security.secondFactor": "Zweiten Faktor verlangen",
  "org.security.secondFactorText": "Eine Authenticator-App zählt, ebenso ein Passkey.",
  "org.security.remedy.enrol": "Richten Sie zuerst selbst einen zweiten Faktor ein",
  "org.security.remedy.sign_in": "Melden Sie sich zuerst mit {provider} an",
  "org.security.remedy.link": "Verknüpfen Sie zuerst Ihr Konto bei {provider}",
  "org.security.remedy.text": "Danach kommen Sie hierher zurück und speichern Ihre Auswahl.",
  "org.security.save": "Anforderungen speichern",
  "org.confirm.role": "Die Rolle von {name} in {role} ändern?",
  "org.confirm.ownRole": "Ihre eigene Rolle zu {role} ändern?",
  "org.confirm.ownRoleText": "Sie können sich die höhere Rolle nicht selbst zurückgeben.",
  "org.confirm.unsaved": "Noch wurde nichts geändert.",
  "org.confirm.changeRole": "Rolle ändern",
  "org.confirm.requirements": "Diese Anforderungen speichern?",
  "org.danger.title": "Verlassen oder löschen",
  "org.danger.leaveTitle": "Mitgliedschaft",
  "org.danger.about": "Dies können Sie nicht selbst rückgängig machen.",
  "org.leave.title": "Diese Organisation verlassen",
  "org.leave.text": "Um zurückzukehren, brauchen Sie eine neue Einladung.",
  "org.leave.lastOwner":
    "Sie sind der einzige Inhaber. Übergeben Sie sie zuerst, oder löschen Sie sie.",
  "org.leave.button": "Verlassen",
  "org.leave.question": "{organization} verlassen?",
  "org.handOver.title": "Diese Organisation übergeben",
  "org.handOver.text": "Ein anderes Mitglied wird Inhaber, und Sie werden Administrator.",
  "org.handOver.button": "Übergeben",
  "org.handOver.question": "{organization} übergeben?",
  "org.handOver.to": "Neuer Inhaber",
  "org.handOver.choose": "Mitglied wählen",
  "org.handOver.more": "Wenn jemand hier fehlt, suchen Sie zuerst in den Mitgliedern.",
  "org.delete.title": "Diese Organisation löschen",
  "org.delete.text": "Entfernt sie und ihre Daten für alle Mitglieder.",
  "org.delete.button": "Organisation löschen",
  "org.delete.question": "{organization} löschen?",
  "org.delete.type": "Geben Sie zur Bestätigung {slug} ein",
  "sso.title": "Single Sign-on",
  "sso.about": "Ihre Leute melden sich mit ihrem Arbeitskonto an.",
  "sso.back": "Alle Einstellungen",
  "sso.on": "An",
  "sso.off": "Aus",
  "sso.remove": "Entfernen",
  "sso.onward": "Weiter zum Anbieter Ihrer Organisation",
  "sso.mend": "SSO-Einstellungen öffnen",
  "sso.misconfigured": "Die Anmeldung funktioniert erst, wenn die Einstellungen berichtigt sind.",
  "sso.passwordPlaceholder": "Leer lassen für SSO oder Code",
  "sso.summary.none": "Kein Anbieter ist verbunden",
  "sso.summary.text":
    "Das geht mit Microsoft Entra, Okta und anderen. Ihre IT kann es als Inhaber einrichten.",
  "sso.summary.setUp": "Einrichten",
  "sso.summary.manage": "Verwalten",
  "sso.done.domain_claimed": "Legen Sie nun den TXT-Eintrag der Domain an.",
  "sso.done.domain_proven": "Die Domain ist nachgewiesen.",
  "sso.done.domain_removed": "Die Domain ist entfernt.",
  "sso.done.connection_saved": "Der Anbieter ist gespeichert. Testen Sie ihn nun.",
  "sso.done.turned_on": "Single Sign-on ist an.",
  "sso.done.turned_off": "Single Sign-on ist aus.",
  "sso.done.required": "Single Sign-on ist Pflicht.",
  "sso.done.optional": "Single Sign-on ist keine Pflicht mehr.",
  "sso.done.connection_removed": "Der Anbieter ist entfernt.",
  "sso.done.groups_saved": "Die Regeln für Gruppen sind gespeichert.",
  "sso.done.token_revoked": "Das Token ist widerrufen.",
  "sso.domains.title": "Domain nachweisen",
  "sso.domains.about":
    "Ihr Anbieter und Ihr Verzeichnis sprechen nur für E-Mail-Adressen unter diesen Domains.",
  "sso.domains.label": "Domain",
  "sso.domains.add": "Domain hinzufügen",
  "sso.domains.proven": "Nachgewiesen",
  "sso.domains.waiting": "Noch nicht nachgewiesen",
  "sso.domains.instruction":
    "Legen Sie diesen TXT-Eintrag dort an, wo das DNS der Domain verwaltet wird. Manche Anbieter wollen nur den Teil des Namens vor der Domain.",
  "sso.domains.name": "Name des Eintrags",
  "sso.domains.value": "Wert des Eintrags",
  "sso.domains.check": "Eintrag prüfen",
  "sso.domains.removeLabel": "{domain} entfernen",
  "sso.domains.removeQuestion": "Die Domain {domain} entfernen?",
  "sso.domains.removeText":
    "Alle bleiben Mitglieder und behalten ihre Konten. Um die Domain zurückzubekommen, müssten Sie sie erneut nachweisen.",
  "sso.provider.title": "Verbinden",
  "sso.provider.about":
    "Legen Sie bei Ihrem Identitätsanbieter eine App an, und machen Sie beide Seiten miteinander bekannt.",
  "sso.provider.protocol": "Protokoll",
  "sso.provider.there": "Beim Anbieter eintragen",
  "sso.provider.here": "Hier eintragen",
  "sso.provider.more": "Weitere Optionen",
  "sso.provider.ourMetadata": "Unsere Metadaten herunterladen",
  "sso.provider.save": "Anbieter speichern",
  "sso.provider.unsigned":
    "Dieser Anbieter verlangt signierte Anfragen, und unsere sind nicht signiert. Wenn der Test dort stoppt, schalten Sie das für diese App aus. Keycloak nennt es „Client signature required“.",
  "sso.provider.removeLabel": "Den Anbieter entfernen",
  "sso.provider.removeQuestion": "Diesen Anbieter entfernen?",
  "sso.provider.removeText":
    "Alle bleiben Mitglieder. Wer keine andere Anmeldemethode hat, kommt durch den Nachweis der E-Mail-Adresse wieder in sein Konto, etwa über Ihren nächsten Anbieter. Dieser erhält neue URLs.",
  "sso.url.redirect": "Weiterleitungs-URI",
  "sso.url.afterSignOut": "Weiterleitungs-URI nach dem Abmelden",
  "sso.url.acs": "Antwort-URL (ACS-URL)",
  "sso.url.entityId": "Entitäts-ID, zugleich die URL unserer Metadaten",
  "sso.url.more": "Optionale URLs",
  "sso.url.signIn": "Anmelde-URL, für eine Kachel bei Ihrem Anbieter",
  "sso.url.signOut": "Abmelde-URL",
  "sso.url.backChannel": "URL für die Back-Channel-Abmeldung",
  "sso.field.issuer": "Aussteller-URL",
  "sso.field.clientId": "Client-ID",
  "sso.field.clientSecret": "Client-Geheimnis",
  "sso.field.clientSecretKept": "Leer lassen, um es zu behalten",
  "sso.field.metadataUrl": "Metadaten-URL",
  "sso.field.metadata": "Oder eine Metadatendatei",
  "sso.field.metadataText":
    "Mit einer URL wird ein neues Zertifikat von selbst übernommen. Eine Datei laden Sie dafür erneut hoch.",
  "sso.field.subjectName":
    "Attribut mit einer dauerhaften Benutzer-ID, falls es ungewöhnlich heißt",
  "sso.field.emailName": "Claim oder Attribut mit der E-Mail-Adresse, falls ungewöhnlich benannt",
  "sso.field.groupsName": "Claim oder Attribut mit den Gruppen, falls ungewöhnlich benannt",
  "sso.field.scope": "Weitere Scopes, etwa groups",
  "sso.field.recheck": "Den Anbieter fragen, ob jemand angemeldet bleiben darf",
  "sso.field.recheckNever": "Nie",
  "sso.field.recheckEvery": "{minutes, plural, one {Jede Minute} other {Alle # Minuten}}",
  "sso.field.asksConsent": "Bei jeder Anmeldung um Zustimmung bitten",
  "sso.field.asksConsentText": "Nur wenn der Test meldet, dass kein Refresh-Token angekommen ist.",
  "sso.field.signsOut": "Auch beim Anbieter abmelden",
  "sso.field.signsOutText":
    "Wer sich hier abmeldet, wird dann zu dessen Abmeldeseite geleitet, falls es eine gibt.",
  "sso.certificate.until": "Zertifikat, gültig bis {date}",
  "sso.certificate.expiring":
    "Das Zertifikat läuft am {date} ab. Erstellen Sie vorher beim Anbieter ein neues.",
  "sso.certificate.expired":
    "Das Zertifikat ist am {date} abgelaufen. Hier wird ihm weiter vertraut, aber erstellen Sie beim Anbieter ein neues.",
  "sso.guide.title": "Schritte für {vendor}",
  "sso.guide.oidc.entra":
    "Wählen Sie unter App-Registrierungen „Neue Registrierung“, nur für dieses Verzeichnis. Fügen Sie beide Weiterleitungs-URIs für die Plattform Web hinzu.\nErstellen Sie unter „Zertifikate & Geheimnisse“ ein Client-Geheimnis, und kopieren Sie seinen Wert, nicht seine ID.\nFügen Sie unter „Tokenkonfiguration“ den optionalen Anspruch email hinzu. Für Rollen ergänzen Sie einen Gruppenanspruch, der die Objekt-IDs der Gruppen liefert.\nDer Aussteller ist https://login.microsoftonline.com/TENANT/v2.0, mit der ID Ihres Verzeichnisses für TENANT. Die Client-ID ist die Anwendungs-ID.\nVerlangen Sie unter „Unternehmensanwendungen“ eine Zuweisung, und weisen Sie Ihre Leute zu.",
  "sso.guide.oidc.okta":
    "Wählen Sie unter Applications „Create App Integration“, dann OIDC und Web Application.\nTragen Sie die Weiterleitungs-URIs für An- und Abmeldung ein, und weisen Sie Ihre Leute zu.\nKopieren Sie Client-ID und Geheimnis. Der Aussteller ist Ihre Okta-Adresse, etwa https://example.okta.com.\nFür Rollen setzen Sie unter „Sign On“ einen Filter für den Anspruch groups, und tragen hier unter „Weitere Optionen“ den Scope groups ein.",
  "sso.guide.oidc.google":
    "Öffnen Sie in der Google Cloud Console die Google Auth Platform, und setzen Sie die Zielgruppe auf „Intern“.\nErstellen Sie einen Client vom Typ Webanwendung, mit der Weiterleitungs-URI.\nKopieren Sie Client-ID und Geheimnis. Der Aussteller ist https://accounts.google.com.\nGoogle sendet auf diesem Weg keine Gruppen. Wählen Sie für Rollen SAML.",
  "sso.guide.saml.entra":
    "Wählen Sie unter „Unternehmensanwendungen“ eine neue, eigene Anwendung außerhalb des Katalogs.\nWählen Sie unter „Einmaliges Anmelden“ SAML. Tragen Sie die Entitäts-ID als Bezeichner ein, und die Antwort-URL.\nFür Rollen ergänzen Sie unter „Attribute & Ansprüche“ einen Gruppenanspruch für die Gruppen, die der Anwendung zugewiesen sind.\nKopieren Sie die App-Verbundmetadaten-URL hierher, und weisen Sie Ihre Leute unter „Benutzer und Gruppen“ zu.",
  "sso.guide.saml.okta":
    "Wählen Sie unter Applications „Create App Integration“, dann SAML 2.0.\nTragen Sie die Antwort-URL als „Single sign-on URL“ ein, und die Entitäts-ID als „Audience URI“. Wählen Sie Email als „Application username“.\nErgänzen Sie die Attribute firstName und lastName. Für Rollen ergänzen Sie ein Gruppenattribut namens groups.\nKopieren Sie die Metadaten-URL von „Sign On“ hierher, und weisen Sie Ihre Leute zu.",
  "sso.guide.saml.google":
    "Öffnen Sie in der Admin-Konsole „Apps“ und „Web- und mobile Apps“, und fügen Sie eine benutzerdefinierte SAML-App hinzu.\nLaden Sie deren Metadaten herunter, und wählen Sie die Datei hier aus.\nTragen Sie ACS-URL und Entitäts-ID ein. Belassen Sie die primäre E-Mail-Adresse als Namens-ID.\nOrdnen Sie Vor- und Nachnamen firstName und lastName zu. Für Rollen ordnen Sie die Gruppenmitgliedschaft groups zu.\nAktivieren Sie die App unter „Nutzerzugriff“ für Ihre Leute.",
  "sso.test.title": "Testen",
  "sso.test.about":
    "Sie melden sich bei Ihrem Anbieter an und kommen hierher zurück. Dadurch wird niemand angemeldet.",
  "sso.test.notYet": "Weisen Sie zuerst eine Domain nach, und verbinden Sie einen Anbieter.",
  "sso.test.none": "Diese Einstellungen wurden noch nicht getestet.",
  "sso.test.run": "Test starten",
  "sso.test.passed": "Der Test wurde {time} bestanden.",
  "sso.test.failed": "Der Test ist {time} fehlgeschlagen.",
  "sso.test.noRefreshToken":
    "Es ist kein Refresh-Token angekommen. Der Anbieter kann daher nicht erneut gefragt werden, und Sitzungen enden womöglich bei der ersten Prüfung. Erlauben Sie dort Refresh-Tokens, oder bitten Sie unter „Weitere Optionen“ um Zustimmung.",
  "sso.test.advice.client_rejected":
    "Ihr Anbieter hat Client-ID und Geheimnis nicht angenommen. Geben Sie beide erneut ein, und kopieren Sie den Wert des Geheimnisses, nicht seine ID.",
  "sso.test.advice.sso_address_missing":
    "Es ist keine E-Mail-Adresse angekommen. Lassen Sie Ihren Anbieter eine senden, oder tragen Sie unter „Weitere Optionen“ ein, wie sie dort heißt.",
  "sso.test.advice.sso_address_outside":
    "Die E-Mail-Adresse dieses Kontos gehört zu keiner Ihrer nachgewiesenen Domains. Weisen Sie auch ihre Domain nach, oder testen Sie mit einem anderen Konto.",
  "sso.test.advice.sso_address_unverified":
    "Laut Ihrem Anbieter ist die E-Mail-Adresse dieses Kontos nicht bestätigt. Bestätigen Sie sie dort.",
  "sso.test.name": "Name",
  "sso.test.subject": "Benutzer-ID",
  "sso.test.groups": "Gruppen",
  "sso.test.nothing": "Nicht angekommen",
  "sso.test.groupsWithheld":
    "Der Anbieter hat sie weggelassen, weil es zu viele sind. Lassen Sie ihn nur die senden, die dieser App zugewiesen sind.",
  "sso.test.received": "Alles, was angekommen ist",
  "sso.turnOn.title": "Einschalten",
  "sso.turnOn.about":
    "Ihre Leute geben auf der Anmeldeseite ihre Arbeitsadresse ein und gelangen zu Ihrem Anbieter.",
  "sso.turnOn.notYet": "Zuerst muss der Test gelingen.",
  "sso.turnOn.ready": "Alles ist bereit",
  "sso.turnOn.readyText": "Wen Ihr Anbieter durchlässt, der wird Mitglied.",
  "sso.turnOn.replaces": "Er ersetzt {provider} als Anbieter dieser Organisation.",
  "sso.turnOn.closed":
    "Die Registrierung ist in dieser App geschlossen. Wer kein Konto hat, wird daher womöglich abgewiesen. Der Betreiber der App kann sie für Ihren Anbieter öffnen, sobald dieser an ist.",
  "sso.turnOn.button": "Einschalten",
  "sso.turnOn.isOn": "Single Sign-on ist an",
  "sso.turnOn.isOnText": "Wen Ihr Anbieter durchlässt, der wird Mitglied.",
  "sso.turnOff.button": "Ausschalten",
  "sso.turnOff.question": "Single Sign-on ausschalten?",
  "sso.turnOff.text": "Die Einstellungen bleiben, und alle bleiben Mitglieder.",
  "sso.require.isOptional": "Es ist freiwillig",
  "sso.require.optionalText": "Mitglieder kommen auch mit ihren anderen Anmeldemethoden herein.",
  "sso.require.first.link":
    "Um es zur Pflicht zu machen, verknüpfen Sie es zuerst mit Ihrem eigenen Konto.",
  "sso.require.first.sign_in":
    "Um es zur Pflicht zu machen, melden Sie sich zuerst selbst damit an.",
  "sso.require.button": "Zur Pflicht machen",
  "sso.require.question": "Single Sign-on zur Pflicht machen?",
  "sso.require.text":
    "Mitglieder kommen nur über Ihren Anbieter in die Organisation. Inhaber können diese Seite weiter mit jeder Anmeldung öffnen, falls der Anbieter ausfällt.",
  "sso.require.isRequired": "Es ist Pflicht",
  "sso.require.stop": "Pflicht aufheben",
  "sso.groups.title": "Gruppen",
  "sso.groups.about": "Auf Wunsch entscheiden Ihre Gruppen, wer hier eine Rolle hat.",
  "sso.groups.none": "Keine Gruppe bringt eine Rolle, also treten alle als Mitglied bei.",
  "sso.groups.brings": "Bringt die Rolle {role}",
  "sso.groups.group": "Name oder ID der Gruppe",
  "sso.groups.role": "Rolle",
  "sso.groups.add": "Regel hinzufügen",
  "sso.groups.removeLabel": "Die Regel für {group} und {role} entfernen",
  "sso.groups.hint":
    "Schreiben Sie sie genau wie Ihr Anbieter. Wer in keiner Gruppe einer Rolle ist, verliert diese bei der nächsten Anmeldung oder Synchronisierung. Inhaber bleiben Inhaber.",
  "scim.title": "Verzeichnis",
  "scim.about": "Ihr Verzeichnis fügt Mitglieder per SCIM hinzu und entfernt sie.",
  "scim.summary": "Domains, Gruppen und das Token",
  "scim.lastSync": "Letzte Synchronisierung {time}",
  "scim.neverSynced": "Noch nicht synchronisiert",
  "scim.counts":
    "{active, plural, one {# aktive Person} other {# aktive Personen}}, {inactive, plural, other {# inaktiv}}, {groups, plural, one {# Gruppe} other {# Gruppen}}",
  "scim.errors": "Letzte Fehler",
  "scim.url": "SCIM-URL",
  "scim.guide.entra":
    "Öffnen Sie in Ihrer Unternehmensanwendung „Bereitstellung“, und wählen Sie den automatischen Modus.\nTragen Sie die SCIM-URL als Mandanten-URL ein, und ein Token von unten als geheimes Token.\nTesten Sie die Verbindung, weisen Sie Leute und Gruppen zu, und starten Sie die Bereitstellung. Entra synchronisiert dann etwa alle 40 Minuten.",
  "scim.guide.okta":
    "Schalten Sie in den allgemeinen Einstellungen Ihrer SAML-App die SCIM-Bereitstellung ein. Bei OpenID Connect legen Sie dafür eine zweite App an.\nTragen Sie unter Provisioning die SCIM-URL ein, userName als eindeutige Kennung, und ein Token von unten als HTTP-Header.\nErlauben Sie das Anlegen, Ändern und Deaktivieren von Benutzern, und wählen Sie Gruppen unter „Push Groups“.\nOkta meldet uns nichts, wenn Sie jemanden nur sperren. Deaktivieren Sie die Person, oder heben Sie ihre Zuweisung auf.",
  "scim.token.title": "Token vom {date}",
  "scim.token.until": "Gilt bis {date}",
  "scim.token.used": "Zuletzt benutzt {time}",
  "scim.token.unused": "Nie benutzt",
  "scim.token.create": "Token erstellen",
  "scim.token.createText":
    "Das Token gehört der Organisation und gilt weiter, wenn Sie sie verlassen. Widerrufen Sie es, wenn jemand geht, der es gesehen hat.",
  "scim.token.rotate": "Token ersetzen",
  "scim.token.rotateText": "Das bisherige gilt noch 7 Tage, sofern Sie es nicht widerrufen.",
  "scim.token.created": "Das Token Ihres Verzeichnisses",
  "scim.token.createdText":
    "Kopieren Sie es jetzt zu Ihrem Anbieter. Es wird nicht noch einmal angezeigt.",
  "scim.token.revoke": "Widerrufen",
  "scim.token.revokeQuestion": "Dieses Token widerrufen?",
  "scim.token.revokeText":
    "Ein Verzeichnis, das es benutzt, kann niemanden mehr hinzufügen oder entfernen. Alle bleiben Mitglieder.",
  "org.log.title": "Protokoll",
  "org.log.about":
    "Die Änderungen des letzten Jahres. Nur Inhaber und Administratoren können dies lesen.",
  "org.log.appAdmin": "Ein Administrator der App",
  "org.log.impersonated":
    "Ausgeführt von {admin} (Administrator der App) in der Ansicht dieser Person.",
  "org.log.filter.title": "Protokoll filtern",
  "org.log.filter.kind": "Ereignis",
  "org.log.filter.all": "Alle Ereignisse",
  "org.log.filter.members": "Mitglieder",
  "org.log.filter.invitations": "Einladungen",
  "org.log.filter.settings": "Einstellungen",
  "org.log.filter.search": "Person oder Text",
  "org.log.filter.from": "Von (UTC)",
  "org.log.filter.to": "Bis (UTC)",
  "org.log.filter.apply": "Filtern",
  "org.log.filter.clear": "Alle anzeigen",
  "org.log.filter.noMatch": "Kein Eintrag passt dazu.",
  "org.log.filter.invalid":
    "Dieser Filter ist ungültig. Prüfen Sie das Ereignis, den Text und die Datumsangaben.",
  "org.log.csv.download": "Als CSV herunterladen",
  "org.log.csv.time": "Zeit (UTC)",
  "org.log.csv.event": "Ereignis",
  "org.log.csv.text": "Beschreibung",
  "org.log.csv.actor": "Akteur",
  "org.log.csv.impersonator": "Stellvertretender Administrator",
  "org.log.csv.subject": "Betreff",
  "org.log.csv.detail": "Detail",
  "org.log.created": "{actor} hat sie erstellt, mit {subject} als Inhaber",
  "org.log.renamed": "{actor} hat sie in {subject} umbenannt, mit dem Kurznamen {detail}",
  "org.log.deleted": "{actor} hat sie gelöscht",
  "org.log.invited": "{actor} hat {subject} als {detail} eingeladen",
  "org.log.withdrawn": "{actor} hat die Einladung für {subject} zurückgezogen",
  "org.log.invitation_ended": "Die Einladung für {subject} endete durch eine Änderung von {actor}",
  "org.log.unknown": "{actor}: {detail} {subject}",
  "org.log.declined": "{actor} hat eine Einladung abgelehnt",
  "org.log.joined": "{subject} ist als {detail} beigetreten",
  "org.log.joined_by_provider":
    "{subject} ist durch Anmeldung beim Anbieter der Organisation als {detail} beigetreten",
  "org.log.added": "{actor} hat {subject} als {detail} hinzugefügt",
  "org.log.role_changed": "{actor} hat die Rolle von {subject} in {detail} geändert",
  "org.log.handed_over": "{actor} hat sie an {subject} übergeben",
  "org.log.removed": "{actor} hat {subject} entfernt",
  "org.log.left": "{subject} ist ausgetreten",
  "org.log.provider_tied": "{actor} hat {subject} zu ihrem Anbieter gemacht",
  "org.log.provider_untied": "{actor} hat {subject} als ihren Anbieter entfernt",
  "org.log.provider_required": "{actor} verlangt nun die Anmeldung mit {subject}",
  "org.log.provider_optional": "{actor} verlangt die Anmeldung mit {subject} nicht mehr",
  "org.log.provisioned": "Das Verzeichnis hat {subject} als {detail} hinzugefügt",
  "org.log.group_mapped": "{actor} hat der Gruppe {subject} die Rolle {detail} gegeben",
  "org.log.group_unmapped": "{actor} gibt der Gruppe {subject} nicht mehr die Rolle {detail}",
  "org.log.domain_proven": "{actor} hat die Domain {subject} bestätigt",
  "org.log.domain_removed": "{actor} hat die Domain {subject} entfernt",
  "org.log.connection_saved": "{actor} hat die Verbindung zu {subject} gespeichert",
  "org.log.connection_removed": "{actor} hat die Verbindung zu {subject} entfernt",
  "org.log.directory_token_created": "{actor} hat ein Token für das Verzeichnis erstellt",
  "org.log.directory_token_revoked": "{actor} hat ein Token des Verzeichnisses widerrufen",
  "org.log.api_token_revoked": "{actor} hat ein API-Token von {subject} widerrufen",
  "org.log.app_revoked": "{actor} hat eine App von {subject} getrennt",
  "org.log.second_factor_required": "{actor} verlangt nun einen zweiten Faktor",
  "org.log.second_factor_optional": "{actor} verlangt keinen zweiten Faktor mehr",

  // What follows from a change
  "effects.sentence": "Das {list}.",
  "effect.signOut":
    "{when, select, past {meldete} other {meldet}} {count, plural, one {# Gerät} other {# Geräte}} ab",
  "effect.removeAuthenticator":
    "{when, select, past {entfernte} other {entfernt}} {whose, select, own {Ihre} other {die}} Authenticator-App samt Wiederherstellungscodes",
  "effect.removePasskeys":
    "{when, select, past {entfernte} other {entfernt}} {count, plural, one {# Passkey} other {# Passkeys}}",
  "effect.removePassword":
    "{when, select, past {entfernte} other {entfernt}} {whose, select, own {Ihr} other {das}} Passwort",
  "effect.unlink":
    "{when, select, past {trennte} other {trennt}} {count, plural, one {# unbestätigte E-Mail-Adresse} other {# unbestätigte E-Mail-Adressen}}",
  "effect.removeMembers":
    "{when, select, past {entfernte} other {entfernt}} {count, plural, one {# Mitglied} other {# Mitglieder}}",
  "effect.endTokens":
    "{when, select, past {beendete} other {beendet}} {named, select, yes {{count, plural, one {das Token} other {die Tokens}} {names}} other {{count, plural, one {# API-Token} other {# API-Tokens}}}}",
  "effect.stopTokens":
    "{when, select, past {sperrte} other {sperrt}} {named, select, yes {{count, plural, one {das Token} other {die Tokens}} {names}} other {{count, plural, one {# API-Token} other {# API-Tokens}}}}",
  "effect.endApps":
    "{when, select, past {trennte} other {trennt}} {named, select, yes {{count, plural, one {die App} other {die Apps}} {names}} other {{count, plural, one {# App} other {# Apps}}}}",
  "effect.stopApps":
    "{when, select, past {sperrte} other {sperrt}} {named, select, yes {{count, plural, one {die App} other {die Apps}} {names}} other {{count, plural, one {# App} other {# Apps}}}}",
  "effect.endOrganizationTokens":
    "{when, select, past {beendete} other {beendet}} {count, plural, one {# API-Token} other {# API-Tokens}} für die Organisation",
  "effect.stopOrganizationTokens":
    "{when, select, past {sperrte} other {sperrt}} {count, plural, one {# API-Token} other {# API-Tokens}} für die Organisation",
  "effect.endOrganizationApps":
    "{when, select, past {trennte} other {trennt}} {count, plural, one {# App} other {# Apps}} von der Organisation",
  "effect.stopOrganizationApps":
    "{when, select, past {sperrte} other {sperrt}} {count, plural, one {# App} other {# Apps}} für die Organisation",
  "effect.pauseSso":
    "{when, select, past {meldete} other {meldet}} alle ab, die per SSO gekommen sind",
  "effect.turnSsoOff": "{when, select, past {schaltete} other {schaltet}} SSO aus",
  "effect.endSsoSignIns":
    "{when, select, past {beendete} other {beendet}} die per SSO entstandenen Sitzungen, App-Zugriffe und API-Tokens für {names}",
  "effect.endInvitations":
    "{when, select, past {zog} other {zieht}} {count, plural, one {# offene Einladung} other {# offene Einladungen}} zurück",
  "effect.leaveOrganizations":
    "{when, select, past {beendete} other {beendet}} {whose, select, own {Ihre} other {die}} Mitgliedschaft bei {names}",
  "effect.deleteOrganizations":
    "{when, select, past {löschte} other {löscht}} {count, plural, one {die Organisation} other {die Organisationen}} {names} mit allen Daten",
  "remark.leaveOrganizations":
    "{count, plural, one {Das Protokoll von {names} behält} other {Die Protokolle von {names} behalten}} {whose, select, own {Ihre E-Mail-Adresse oder Ihren Namen} other {die E-Mail-Adresse oder den Namen}} bis zu ein Jahr lang.",
  "remark.pauseSso":
    "{when, select, past {Es war danach keine Pflicht mehr, und ihre Apps und API-Tokens waren} other {Es ist dann keine Pflicht mehr, und ihre Apps und API-Tokens sind}} gesperrt, bis es wieder an ist.",
  "remark.keepPasskeys":
    "{count, plural, one {Der Passkey {when, select, past {blieb} other {bleibt}}} other {Die # Passkeys {when, select, past {blieben} other {bleiben}}}} erhalten, da {whose, select, own {Sie sich sonst nicht anmelden könnten} other {sonst keine Anmeldung möglich wäre}}. Ein verlorenes Telefon mit einem Passkey kann sich weiterhin anmelden.",
  "remark.stopOrganizationTokens":
    "Wer {count, plural, one {es} other {sie}} nutzt, muss sich wie verlangt anmelden und ein neues erstellen.",
  "remark.stopOrganizationApps":
    "Wer {count, plural, one {die App} other {die Apps}} nutzt, muss sich wie verlangt anmelden und sie neu verbinden.",

  // Pages that cannot be shown
  "page.backToApp": "Zurück zur App",
  "page.notFound.title": "Diese Seite gibt es nicht",
  "page.notFound.text":
    "Vielleicht ist die Adresse falsch geschrieben, oder die Seite wurde verschoben.",
  "page.notFound.home": "Zur Startseite",
  "page.forbidden.title": "Sie haben keinen Zugriff",
  "page.forbidden.text":
    "Diese Seite erfordert eine Rolle, die Ihr Konto nicht hat. Wenn die Rolle aus der Anmeldung Ihres Unternehmens stammt und neu ist, melden Sie sich erneut an.",
  "page.forbidden.signInAgain": "Erneut anmelden",
  "page.unauthorized.title": "Bitte melden Sie sich an, um fortzufahren",
  "page.failed.title": "Etwas ist schiefgegangen",
  "page.failed.text": "Wir konnten diese Seite nicht anzeigen. Sie sind weiterhin angemeldet.",
  "page.unavailable.title": "Kurzzeitig nicht verfügbar",
  "page.unavailable.heading": "Wir sind kurzzeitig nicht erreichbar",
  "page.unavailable.text":
    "Wir können Ihre Sitzung gerade nicht prüfen. Sie wurden nicht abgemeldet, und nichts ist verloren.",

  // Emails. A code stays out of the subject, which mail servers log and locked screens show
  "mail.sign_in.subject": "Bei {site} anmelden",
  "mail.sign_in.intro":
    "Melden Sie sich mit diesem Code bei {site} an, und zwar in dem Browser, in dem Sie ihn angefordert haben:",
  "mail.sign_in.orLink": "Oder öffnen Sie diesen Link:",
  "mail.link.subject": "Diese E-Mail-Adresse mit Ihrem Konto bei {site} verknüpfen",
  "mail.link.intro":
    "Verknüpfen Sie diese E-Mail-Adresse mit Ihrem Konto bei {site}. Geben Sie dazu diesen Code in dem Browser ein, in dem Sie ihn angefordert haben:",
  "mail.link.orLink": "Oder öffnen Sie diesen Link in jenem Browser:",
  "mail.confirm.subject": "Bestätigen Sie bei {site}, dass Sie es sind",
  "mail.confirm.intro":
    "Bestätigen Sie bei {site}, dass Sie es sind. Geben Sie dazu diesen Code in dem Browser ein, in dem Sie ihn angefordert haben:",
  "mail.confirm.orLink": "Oder öffnen Sie diesen Link:",
  "mail.validity":
    "Code und Link gelten einmal und {minutes, plural, one {# Minute} other {# Minuten}} lang. Geben Sie sie niemandem weiter. Wenn Sie diese E-Mail nicht angefordert haben, ignorieren Sie sie.",
  "mail.invitation.subject": "Sie sind zu {site} eingeladen",
  "mail.invitation.text":
    "Sie sind zu {site} eingeladen. Um anzunehmen, melden Sie sich vor dem {until} UTC mit dieser E-Mail-Adresse an.",
  "mail.connection.subject": "Das Single Sign-on Ihrer Organisation bei {site} hat sich geändert",
  "mail.connection.text":
    "{actor} hat das Single Sign-on von „{organization}“ eingeschaltet oder geändert. Es führt nun zu {host}. Wer diesen Anbieter kontrolliert, kann sich als Ihre Leute anmelden. Wenn Sie das nicht erwartet haben, schalten Sie es aus.",
  "mail.certificate.subject": "Single Sign-on bei {site} braucht ein neues Zertifikat",
  "mail.certificate.expiring":
    "Das Zertifikat des SAML-Anbieters von „{organization}“ läuft am {time} UTC ab.",
  "mail.certificate.expired":
    "Das Zertifikat des SAML-Anbieters von „{organization}“ ist am {time} UTC abgelaufen.",
  "mail.certificate.advice":
    "Erstellen Sie beim Anbieter ein neues. Haben Sie ihn über seine Metadaten-URL verbunden, ist das alles. War es eine Datei, laden Sie hier die neue hoch, bevor der Anbieter das Zertifikat verwendet.",
  "mail.organization.subject": "Sie sind in eine Organisation bei {site} eingeladen",
  "mail.organization.text":
    "{sender} hat Sie in die Organisation „{organization}“ bei {site} eingeladen.",
  "mail.organization.validity":
    "Öffnen Sie zum Annehmen den Link, und melden Sie sich vor dem {until} UTC mit dieser E-Mail-Adresse an. Wenn Sie den Absender nicht kennen, ignorieren Sie diese E-Mail.",
  "mail.security.subject": "Sicherheitshinweis zu Ihrem Konto bei {site}",
  "mail.security.text":
    "Das geschah bei {site} am {time} UTC. Wenn Sie das nicht erwartet haben, prüfen Sie jetzt Ihre Anmeldemethoden und Geräte, und verständigen Sie den Betreiber der App.",
  "mail.security.linked":
    "Ein Konto bei {provider} wurde mit Ihrem Konto verknüpft und kann sich nun dort anmelden.",
  "mail.security.unlinked": "Ein Konto bei {provider} wurde von Ihrem Konto getrennt.",
  "mail.security.address.linked":
    "{account} ({provider}) wurde mit Ihrem Konto verknüpft und kann sich nun dort anmelden.",
  "mail.security.address.unlinked": "{account} ({provider}) wurde von Ihrem Konto getrennt.",
  "mail.security.passkey.linked": "Ihrem Konto wurde ein Passkey hinzugefügt.",
  "mail.security.passkey.unlinked": "Aus Ihrem Konto wurde ein Passkey entfernt.",
  "mail.security.password_set": "Für Ihr Konto wurde ein neues Passwort festgelegt.",
  "mail.security.password_removed": "Das Passwort Ihres Kontos wurde entfernt.",
  "mail.security.authenticator_added":
    "Für Ihr Konto wurde eine neue Authenticator-App eingerichtet.",
  "mail.security.authenticator_removed": "Die Authenticator-App wurde aus Ihrem Konto entfernt.",
  "mail.security.recovery_codes_replaced":
    "Die Wiederherstellungscodes Ihres Kontos wurden ersetzt.",
  "mail.security.recovery_code_used":
    "Für eine Anmeldung bei Ihrem Konto wurde ein Wiederherstellungscode verwendet.",
  "mail.security.app_connected":
    "{named, select, declared {Die App „{name}“} chosen {Eine App mit dem selbst gewählten Namen „{name}“} other {Eine App}}{located, select, yes { von {host}} other {}} hat Zugriff auf Ihr Konto erhalten. Sie können ihn in den Einstellungen unter „Verbundene Apps“ widerrufen.",
  "mail.security.app_token_reused":
    "Eine App wurde von Ihrem Konto getrennt, weil ihre Anmeldung kopiert worden sein könnte. Wenn Sie sie noch brauchen, verbinden Sie sie neu.",
  "mail.security.api_token_created": "Für Ihr Konto wurde ein API-Token erstellt.",
  "mail.security.address_released":
    "Ein Administrator hat die E-Mail-Adresse {email} von Ihrem Konto gelöst, da sie an jemand anderen übergegangen ist.",
  "mail.security.second_factor_reset":
    "Ein Administrator hat den zweiten Faktor Ihres Kontos zurückgesetzt. Bitte richten Sie ihn neu ein.",
  "mail.security.address_changed": "Die E-Mail-Adresse Ihres Kontos wurde in {email} geändert.",
  "mail.security.wrong_code":
    "{method, select, password {Jemand hat Ihr Passwort eingegeben} other {Jemand hat den ersten Schritt der Anmeldung bei Ihrem Konto bestanden}} und dann im zweiten Schritt einen falschen Code verwendet. Falls Sie das nicht waren, {method, select, password {ändern Sie Ihr Passwort} other {sichern Sie die Anmeldemethode, die in Ihren letzten Aktivitäten genannt ist}}.",
  "mail.security.authenticator_stopped":
    "Nach {count} falschen Codes in Folge gelten die Codes Ihrer Authenticator-App nicht mehr. Melden Sie sich mit einem Wiederherstellungscode oder einem Passkey an und richten Sie die App neu ein. Wer die Codes versucht hat, hatte den ersten Schritt der Anmeldung bestanden.",
  "mail.security.password_stopped":
    "Nach {count} falschen Passwörtern in Folge gilt Ihr Passwort nicht mehr. Melden Sie sich mit einem Code per E-Mail an und legen Sie ein neues fest.",
  "mail.change.subject": "Bestätigen Sie Ihre neue E-Mail-Adresse bei {site}",
  "mail.change.intro":
    "Machen Sie dies zur E-Mail-Adresse Ihres Kontos bei {site}. Geben Sie dazu diesen Code in dem Browser ein, in dem Sie ihn angefordert haben:",
  "mail.change.orLink": "Oder öffnen Sie diesen Link in jenem Browser:",

  // Errors: the provider
  "error.provider_unknown": "Diesen Anmeldeanbieter gibt es nicht.",
  "error.provider_misconfigured": "Die Anmeldung mit {provider} ist nicht richtig eingerichtet.",
  "error.provider_unavailable":
    "Die Verbindung zu {provider} klappt gerade nicht. Versuchen Sie es erneut, oder wählen Sie eine andere Methode.",
  "error.provider_response_invalid":
    "Wir konnten die Antwort von {provider} nicht lesen. Versuchen Sie es gleich noch einmal.",
  "error.provider_error":
    "Die Anmeldung mit {provider} hat nicht geklappt. Bitte versuchen Sie es erneut.",
  "error.discovery_issuer_mismatch": "Die Anmeldung mit {provider} ist nicht richtig eingerichtet.",
  "error.client_rejected": "Die Zugangsdaten dieser App wurden von {provider} nicht angenommen.",
  "error.sign_out_incomplete":
    "Sie sind hier abgemeldet, aber wir konnten Sie bei {provider} nicht abmelden. Melden Sie sich auf einem gemeinsam genutzten Gerät auch dort ab.",

  // Errors: the attempt
  "error.access_denied": "Die Anmeldung wurde abgebrochen oder von {provider} nicht erlaubt.",
  "error.interaction_required": "Sie müssen sich zuerst bei {provider} anmelden.",
  "error.attempt_missing":
    "Diese Anmeldung wurde nicht in diesem Browser begonnen oder ist schon vorbei. Bitte beginnen Sie neu.",
  "error.attempt_expired":
    "Das hat zu lange gedauert, daher haben wir die Anmeldung beendet. Bitte versuchen Sie es erneut.",
  "error.attempt_used": "Diese Anmeldung wurde bereits verwendet. Bitte beginnen Sie neu.",
  "error.preview_refused":
    "Wir konnten Sie nicht zu der Vorschau zurückleiten, in der diese Anmeldung begann.",
  "error.state_mismatch":
    "Diese Antwort gehört zu einer anderen Anmeldung. Bitte beginnen Sie neu.",
  "error.callback_invalid":
    "Die Antwort von {provider} war unvollständig. Bitte versuchen Sie es erneut.",
  "error.callback_issuer_mismatch": UNVERIFIABLE,
  "error.callback_issuer_missing": UNVERIFIABLE,
  "error.grant_rejected":
    "Die Anmeldung wurde von {provider} abgelehnt. Bitte versuchen Sie es erneut.",

  // Errors: signed tokens, which are ID tokens, logout tokens and signed profiles
  "error.id_token_missing": UNVERIFIABLE,
  "error.token_malformed": UNVERIFIABLE,
  "error.token_algorithm_refused": UNVERIFIABLE,
  "error.token_key_unknown": UNVERIFIABLE,
  "error.token_signature_invalid": UNVERIFIABLE,
  "error.token_type_invalid": UNVERIFIABLE,
  "error.token_issuer_mismatch": UNVERIFIABLE,
  "error.token_audience_mismatch": UNVERIFIABLE,
  "error.token_audience_untrusted": UNVERIFIABLE,
  "error.token_azp_mismatch": UNVERIFIABLE,
  "error.token_subject_missing": UNVERIFIABLE,
  "error.token_expiry_missing": UNVERIFIABLE,
  "error.token_expired": UNVERIFIABLE,
  "error.token_issued_at_missing": UNVERIFIABLE,
  "error.token_not_yet_valid": UNVERIFIABLE,
  "error.token_too_old": UNVERIFIABLE,
  "error.token_replayed": "Dieser Anmeldenachweis wurde bereits verwendet. Bitte beginnen Sie neu.",
  "error.nonce_mismatch": UNVERIFIABLE,
  "error.auth_time_missing": UNVERIFIABLE,
  "error.auth_time_too_old":
    "Ihre Anmeldung bei {provider} ist zu alt. Bitte melden Sie sich dort erneut an.",
  "error.acr_insufficient": "Diese App verlangt eine stärkere Anmeldung bei {provider}.",
  "error.refresh_identity_changed": UNVERIFIABLE,
  "error.logout_event_missing": BAD_LOGOUT,
  "error.logout_nonce_present": BAD_LOGOUT,
  "error.logout_target_missing": BAD_LOGOUT,

  // Errors: the profile
  "error.profile_refused": "Ihr Profil wurde von {provider} nicht freigegeben.",
  "error.profile_invalid": UNVERIFIABLE,
  "error.userinfo_subject_mismatch": UNVERIFIABLE,

  // Errors: email and passkeys
  "error.mail_unavailable":
    "Wir können gerade keine E-Mails senden. Versuchen Sie es erneut, oder wählen Sie eine andere Methode.",
  "error.mail_refused":
    "Unser Mailserver hat diese E-Mail-Adresse nicht angenommen. Prüfen Sie sie, und versuchen Sie es erneut.",
  "error.too_many_emails":
    "Es wurden zu viele E-Mails angefordert. Verwenden Sie die letzte, oder versuchen Sie es in einer Stunde erneut.",
  "error.email_refused":
    "An diese E-Mail-Adresse können wir keinen Code senden. Verwenden Sie eine andere.",
  "error.bot_check_failed":
    "Wir konnten nicht bestätigen, dass Sie ein Mensch sind. Warten Sie, bis die Prüfung fertig ist, und versuchen Sie es erneut.",
  "error.bot_check_unavailable":
    "Wir können gerade nicht prüfen, ob Sie ein Mensch sind. Versuchen Sie es erneut, oder wählen Sie einen anderen Weg.",
  "error.code_wrong":
    "Das ist nicht der Code. Sehen Sie in der E-Mail nach, und versuchen Sie es erneut.",
  "error.too_many_codes":
    "Es wurden zu viele falsche Codes eingegeben. Fordern Sie eine neue E-Mail an, und öffnen Sie den Link darin.",
  "error.link_invalid":
    "Dieser Link ist unvollständig oder zu alt. Verwenden Sie den Code aus der E-Mail, oder fordern Sie eine neue an.",
  "error.email_has_provider":
    "Mit dieser E-Mail-Adresse melden Sie sich über Ihre Organisation an, nicht mit einem Code.",
  "error.way_not_allowed":
    "Ihre Organisation erlaubt diese Anmeldemethode nicht. Verwenden Sie die Anmeldung Ihrer Organisation.",
  "error.passkey_unknown":
    "Dieser Passkey gehört hier zu keinem Konto. Melden Sie sich anders an, und fügen Sie ihn dann in den Einstellungen hinzu.",
  "error.passkey_invalid":
    "Wir konnten diesen Passkey nicht überprüfen. Bitte versuchen Sie es erneut.",
  "error.password_wrong":
    "E-Mail-Adresse und Passwort passen nicht zusammen. Wenn Sie neu sind oder kein Passwort haben, fordern Sie einen Code an.",
  "error.password_locked":
    "Es wurden zu viele falsche Passwörter versucht. Fordern Sie einen Code an, oder versuchen Sie es später erneut.",
  "error.current_password_wrong":
    "Das ist nicht Ihr aktuelles Passwort, oder es gab zu viele Versuche.",
  "error.password_too_short": "Dieses Passwort ist zu kurz.",
  "error.password_too_long": "Ein Passwort darf höchstens 1.024 Zeichen haben.",
  "error.password_common":
    "Dieses Passwort ist zu verbreitet oder zu leicht zu erraten. Wählen Sie ein anderes.",
  "error.password_needs_email":
    "Um ein Passwort festzulegen, fügen Sie zuerst Ihre E-Mail-Adresse als Anmeldemethode hinzu.",
  "error.server_busy":
    "Wir sind gerade zu ausgelastet, um Passwörter zu prüfen. Versuchen Sie es erneut, oder fordern Sie einen Code an.",
  "error.second_factor_wrong":
    "Dieser Code ist falsch oder wurde schon verwendet. Versuchen Sie den nächsten.",
  "error.second_factor_locked":
    "Für dieses Konto wurden zu viele falsche Codes versucht. Versuchen Sie es später erneut. Wenn Sie das nicht waren, informieren Sie den Betreiber dieser App.",
  "error.second_factor_required": "Ihr Konto muss einen zweiten Faktor haben.",
  "error.authenticator_unreadable":
    "Wir können die Codes aus Ihrer App nicht prüfen. Verwenden Sie einen Wiederherstellungscode, oder bitten Sie den Betreiber dieser App, Ihren zweiten Faktor zurückzusetzen.",
  "error.enrolment_expired":
    "Das hat zu lange gedauert, daher hat sich der Schlüssel geändert. Löschen Sie den alten Eintrag in Ihrer App, und scannen Sie diesen.",
  "error.already_shown":
    "Dieses Formular wurde schon gesendet, und sein Ergebnis wird nur einmal angezeigt.",

  // Errors: the account
  "error.account_not_allowed": "Dieses Konto darf sich hier nicht anmelden.",
  "error.account_disabled":
    "Dieses Konto wurde gesperrt. Wenn Sie das für einen Fehler halten, wenden Sie sich an die Betreiber dieser App.",
  "error.email_domain_not_allowed":
    "Für die Anmeldung brauchen Sie eine bestätigte E-Mail-Adresse in einer zugelassenen Domain.",
  "error.email_domain_unknown":
    "Für diese E-Mail-Adresse gibt es hier keine Firmenanmeldung. Wählen Sie eine andere Methode.",
  "error.email_in_use":
    "Sie haben bereits ein Konto mit dieser E-Mail-Adresse. Melden Sie sich wie bisher an. Danach können Sie es mit {provider} verknüpfen.",
  "error.subject_changed":
    "Diese E-Mail-Adresse gehört jemandem, den wir unter einem anderen Konto bei {provider} kennen. Wenn Sie das sind, melden Sie sich anders an und verknüpfen Sie dieses Konto in den Einstellungen, oder wenden Sie sich an die Betreiber dieser App.",
  "error.registration_closed": "Mit {provider} können keine neuen Konten erstellt werden.",
  "error.identity_in_use": "Dieses Konto bei {provider} ist mit einem anderen Benutzer verknüpft.",
  "error.too_many_identities":
    "Es können keine weiteren Anmeldemethoden verknüpft werden. Trennen Sie zuerst eine in den Einstellungen.",
  "error.too_many_unlinked":
    "Es wurden so viele Anmeldemethoden getrennt, dass keine neue mehr verknüpft werden kann.",
  "error.identity_unknown": "Diese Anmeldemethode ist nicht mehr verknüpft.",
  "error.last_identity":
    "Ohne diese Anmeldemethode könnten Sie sich nicht anmelden, daher lässt sie sich nicht trennen.",
  "error.link_session_changed":
    "Sie haben sich während des Verknüpfens abgemeldet oder den Benutzer gewechselt. Bitte versuchen Sie es erneut.",
  "error.reauthentication_required":
    "Melden Sie sich zu Ihrer Sicherheit erneut an, um fortzufahren.",
  "error.different_user":
    "Das ist nicht das Konto, mit dem Sie angemeldet sind. Wählen Sie Ihr eigenes.",
  "error.user_switched":
    "Die Seite wurde von einem anderen Benutzer geöffnet als dem, der jetzt angemeldet ist. Daher wurde nichts geändert.",
  "error.hook_failed":
    "Bei Ihrer Anmeldung ist etwas schiefgegangen. Bitte versuchen Sie es erneut.",
  "error.name_invalid": "Ein Name darf höchstens 100 Zeichen lang sein.",
  "error.deletion_refused":
    "Dieses Konto kann gerade nicht gelöscht werden. Wenden Sie sich an die Betreiber dieser App.",

  // Errors: organizations
  "error.organization_unknown":
    "Diese Organisation gibt es nicht, oder Sie gehören ihr nicht mehr an.",
  "error.organization_name_invalid":
    "Eine Organisation braucht einen Namen mit höchstens 100 Zeichen und ohne Link.",
  "error.slug_invalid":
    "Ein Kurzname hat bis zu 48 Zeichen: Buchstaben von a bis z, Ziffern und einzelne Bindestriche dazwischen.",
  "error.slug_taken": "Dieser Kurzname ist vergeben. Wählen Sie einen anderen.",
  "error.creation_refused":
    "Sie können diese Organisation nicht erstellen. Wenden Sie sich an den Betreiber dieser App.",
  "error.too_many_organizations": "Ein Konto kann höchstens 100 Organisationen angehören.",
  "error.member_unknown": "Diese Person ist kein aktives Mitglied dieser Organisation.",
  "error.already_member": "Diese Person ist bereits Mitglied.",
  "error.role_too_high": "Eine Rolle über Ihrer eigenen können Sie weder vergeben noch entziehen.",
  "error.last_owner":
    "Eine Organisation muss einen Inhaber behalten. Machen Sie zuerst jemand anderen zum Inhaber.",
  "error.sole_owner":
    "Dieses Konto ist der einzige Inhaber einer Organisation mit weiteren Mitgliedern. Übergeben oder löschen Sie diese zuerst in ihren Einstellungen.",
  "error.invitation_refused":
    "Diese Organisation kann diese Person gerade nicht einladen. Vielleicht belegen ihre Mitglieder und offenen Einladungen schon alle Plätze.",
  "error.permission_missing": "Ihre Rollen in dieser Organisation erlauben das nicht.",
  "error.join_refused":
    "Diese Organisation kann dieses Mitglied gerade nicht aufnehmen. Vielleicht ist kein Platz mehr frei. Fragen Sie einen ihrer Administratoren.",
  "error.invitation_ended":
    "Diese Einladung wurde genutzt oder zurückgezogen, oder sie ist abgelaufen.",
  "error.invitation_not_yours":
    "Diese Einladung gilt für eine E-Mail-Adresse, die dieses Konto nicht bestätigt hat.",
  "error.too_many_invitations":
    "Heute wurden zu viele Einladungen verschickt, oder zu viele sind noch offen. Ziehen Sie einige zurück, oder versuchen Sie es morgen wieder.",
  "error.requirement_unmet":
    "Diese Organisation verlangt eine Anmeldung bei ihrem Anbieter oder einen zweiten Faktor. Öffnen Sie die Organisation, dann zeigen wir Ihnen den Weg.",
  "error.would_lock_out":
    "Damit würden Sie sich aussperren. Melden Sie sich zuerst so an, wie Sie es verlangen möchten.",
  "error.confirmation_wrong":
    "Das ist nicht der Kurzname dieser Organisation. Daher wurde nichts gelöscht.",
  "error.organization_deletion_refused":
    "Die Organisation lässt sich gerade nicht löschen. Wenden Sie sich an den Betreiber dieser App.",

  // Errors: API tokens
  "error.domain_invalid": "Geben Sie eine Domain ein, etwa example.com.",
  "error.domain_public":
    "Unter dieser Domain kann jeder eine Adresse haben. Deshalb kann keine Organisation sie halten.",
  "error.domain_taken":
    "Diese Domain wird hier bereits verwendet. Wenn sie Ihnen gehört, wenden Sie sich an den Betreiber dieser App.",
  "error.domain_record_missing":
    "Der TXT-Eintrag ist noch nicht da. Prüfen Sie seinen Namen. Es kann eine Stunde dauern, bis ein neuer Eintrag sichtbar ist.",
  "error.domain_record_wrong":
    "Es gibt einen TXT-Eintrag mit diesem Namen, aber er hat einen anderen Wert. Kopieren Sie den Wert noch einmal.",
  "error.dns_unavailable":
    "Die Nameserver der Domain haben nicht geantwortet. Versuchen Sie es in einigen Minuten erneut.",
  "error.too_many_domains": "Eine Organisation kann 20 Domains haben. Entfernen Sie zuerst eine.",
  "error.domain_needed": "Weisen Sie zuerst eine Domain nach.",
  "error.group_invalid":
    "Geben Sie den Namen oder die ID der Gruppe ein, mit höchstens 200 Zeichen.",
  "error.too_many_group_roles":
    "Eine Organisation kann 100 Regeln für Gruppen haben. Entfernen Sie zuerst eine.",
  "error.sso_not_offered":
    "Dies gehört nicht zum Tarif der Organisation. Wenden Sie sich an den Betreiber dieser App.",
  "error.sso_settings_invalid":
    "Der Anbieter ließ sich nicht verbinden, und nichts wurde gespeichert.",
  "error.sso_provider_fixed":
    "Mit dieser Verbindung haben sich bereits Personen angemeldet. Sie kann deshalb nicht zu einem anderen Anbieter werden. Entfernen Sie sie, und verbinden Sie den neuen.",
  "error.sso_untested": "Die Verbindung muss zuerst einen Test bestehen.",
  "error.sso_needs_other_method":
    "Fügen Sie Ihrem eigenen Konto zuerst eine weitere Anmeldemethode hinzu, damit Sie hierher zurückkommen, falls der Anbieter ausfällt.",
  "error.sso_address_missing":
    "Der Anbieter Ihrer Organisation hat keine E-Mail-Adresse gesendet. Wenden Sie sich an Ihre IT.",
  "error.sso_address_outside":
    "Die E-Mail-Adresse dieses Kontos gehört zu keiner nachgewiesenen Domain der Organisation. Verwenden Sie Ihr Arbeitskonto, oder wenden Sie sich an Ihre IT.",
  "error.sso_address_unverified":
    "Laut dem Anbieter Ihrer Organisation ist Ihre E-Mail-Adresse nicht bestätigt. Bestätigen Sie sie dort, oder wenden Sie sich an Ihre IT.",
  "error.sso_link_refused":
    "Nur ein Konto mit einer Adresse bei dieser Organisation kann deren Anbieter verknüpfen. Fügen Sie zuerst in den Einstellungen Ihre Arbeitsadresse hinzu, oder melden Sie sich ab und mit ihr wieder an.",
  "error.api_token_missing":
    "Senden Sie ein API-Token im Header Authorization, nach dem Wort Bearer.",
  "error.invalid_token": "Dieses API-Token ist unbekannt, abgelaufen oder widerrufen.",
  "error.insufficient_scope": "Diesem API-Token fehlt die Berechtigung, die diese Anfrage braucht.",
  "error.api_token_name_invalid": "Ein Token braucht einen Namen mit höchstens 100 Zeichen.",
  "error.api_token_expiry_invalid": "Wählen Sie, wann das Token abläuft.",
  "error.scope_unknown":
    "Eine dieser Berechtigungen bietet die App nicht mehr an. Bitte wählen Sie neu.",
  "error.too_many_api_tokens":
    "Sie können höchstens 50 API-Tokens haben. Widerrufen Sie zuerst eines.",
  "error.api_tokens_not_allowed": "Die Anmelderegeln für dieses Konto erlauben keine API-Tokens.",
  "error.provider_sign_in_needed":
    "Dieses API-Token funktioniert wieder, sobald sich sein Benutzer beim Anbieter angemeldet hat.",
  "error.app_request_expired":
    "Diese Anfrage ist nicht mehr offen. Beginnen Sie in der App, die Sie hergeschickt hat, von vorn.",
  "error.user_code_wrong":
    "Dieser Code ist falsch oder abgelaufen. Prüfen Sie ihn, oder beginnen Sie auf Ihrem Gerät von vorn.",
  "error.user_code_taken":
    "Dieser Code wurde mit einem anderen Konto geöffnet. Beginnen Sie auf Ihrem Gerät von vorn.",
  "error.too_many_user_codes":
    "Zu viele falsche Codes. Warten Sie 15 Minuten und versuchen Sie es dann erneut.",
  "error.too_many_apps":
    "Sie können höchstens 100 verbundene Apps haben. Widerrufen Sie zuerst eine in den Einstellungen.",
  "error.organization_unchosen": "Wählen Sie die Organisation, in der diese App arbeiten darf.",
  "error.owner_token_protected": "Tokens und Apps eines Inhabers kann nur ein Inhaber widerrufen.",
  "error.api_token_unknown": "Dieses Token oder diese App wurde bereits widerrufen.",

  // Errors: administration
  "error.user_unknown": "Diesen Benutzer gibt es nicht.",
  "error.own_account":
    "Das können Sie mit Ihrem eigenen Konto nicht tun. Bitten Sie jemand anderen aus der Verwaltung.",
  "error.role_lost":
    "Sie haben die Rolle nicht mehr, die diese Änderung erfordert. Daher wurde nichts geändert.",
  "error.role_invalid": "Diese Rolle kann nicht erteilt werden. Prüfen Sie ihren Namen.",
  "error.role_not_granted":
    "Diese Rolle wurde nicht hier erteilt und kann daher hier nicht entzogen werden.",
  "error.email_invalid": "Das ist keine gültige E-Mail-Adresse.",
  "error.already_registered":
    "Ein Benutzer hat diese E-Mail-Adresse bereits. Erteilen Sie ihm die Rollen.",
  "error.invitation_not_mailed":
    "Die Einladung ist bereit, aber wir konnten die E-Mail nicht senden. Geben Sie selbst Bescheid, oder laden Sie erneut ein.",
  "error.impersonating": "Das ist nicht möglich, solange Sie die App als eine andere Person sehen.",
  "error.user_is_admin": "Die App kann nicht als ein anderer Admin angesehen werden.",
  "error.reason_invalid": "Geben Sie einen Grund mit höchstens 200 Zeichen an.",
  "error.nothing_pending":
    "Das wurde inzwischen erledigt oder ersetzt. Bitte sehen Sie noch einmal nach.",

  // Errors: the request and the app
  "error.unauthenticated": "Bitte melden Sie sich an, um fortzufahren.",
  "error.cross_site_request":
    "Diese Anfrage kam von einer anderen Website und wurde deshalb abgelehnt.",
  "error.request_too_large":
    "Die Anfrage war zu groß. Ein Formular fasst 64 kB und ein Feld 4.096 Zeichen.",
  "error.feature_off": "Diese App bietet das nicht an.",
  "error.rate_limited":
    "Es gab zu viele Anmeldeversuche. Warten Sie eine Minute, und versuchen Sie es dann erneut.",
  "error.store_unavailable":
    "Der Dienst ist kurzzeitig nicht verfügbar. Bitte versuchen Sie es erneut.",
  "error.internal_error": "Bei uns ist etwas schiefgegangen. Bitte versuchen Sie es erneut.",
});
