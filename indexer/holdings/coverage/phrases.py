"""What notes speak of, in German and English, with the commonest words of some other languages.

The patterns are for text in lower case. In the lists, blanks separate the alternatives, and ``_``
is a blank within one.
"""

from __future__ import annotations

import re

from indexer.holdings.coverage.words import CAPTION
from indexer.holdings.ranges import YEAR


def _any(alternatives: str) -> str:
    return f"(?:{'|'.join(alternatives.split()).replace('_', ' ')})"


def _words(alternatives: str) -> str:
    return rf"\b{_any(alternatives)}(?!\w)"


# With a list of volumes, these three say that they are not there.
MISSING = _words(r"""
    fehl(?:t|en|end\w*|bestand) es_fehl(?:t|en) vermi(?:ss|ß)t \w*verlust\w* verloren verschollen
    nicht_(?:mehr_)?(?:vorh(?:anden)?|vh|im_bestand|geliefert|erhalten) ausgesondert makuliert
    lack(?:s|ing)? missing wanting wants lost withdrawn discarded
    (?:not|never)_(?:held|owned|received)
    manque(?:nt)? manca(?:no|nt[ei])? faltan? ontbreekt saknas mangler
""")
EXCEPT = _words(r"außer ausser ohne except(?:_for)? excl(?:uding)? without but_not sauf")
UNPUBLISHED = _words(r"nicht_ersch(?:ienen)? (?:not|never)_(?:publ?(?:ished)?|issued)")

INCOMPLETE = _words(r"""
    \w*l(?:ü|ue|ã¼|\W)cke(?:n|nhaft\w*)? lückig unvollst\w* inkomplett
    (?:nicht|nicht_ganz|fast|nahezu|weitgehend|überwiegend|größtenteils)_(?:vollst\w*|komplett)
    (?:almost|nearly|mostly|largely)_complete (?:nicht|fast|nahezu|weitgehend)_lückenlos
    incompl?\w* inc imperfect gaps? not_complete broken_(?:run|file|set) lacun\w+ lac
    onvolledig niekompletn\w+ ofullständig\w*
""")

_ISSUES = _any("hefte nummern nrn? ausgaben seiten artikel beiträge issues numbers nos pages")
_SOME = _any("einzelne einige wenige mehrere viele some several many (?:a_)?few various occasional")
_AND_NO_MORE = r"(?=\W*(?:vorh\w*|\w*frei|verfügbar|zugänglich)?\W*$)"
SELECTION = _words(rf"""
    (?:nur_)?einzel(?:hefte?|nummern?|n?rn?|ausgaben|stücke|exemplare)(?!_\w*leihbar)
    nur_einzelbände einiges
    vereinzelt\w* auswahl\w* ausgewählte\w* teilbestand streubestand sporadisch\w* ausz[uü]g\w*
    (?:nur_)?(?:teilw(?:eise)?|tlw|teils|z\._?t|zum_teil|in_teilen){_AND_NO_MORE}
    scattered selected selective\w* selections? sporadic\w* partial(?:ly)? odd_{_ISSUES}
""") + (
    rf"|\b(?:(?:nur|only|lacks|lacking|missing|es fehlen) )?{_SOME} {_ISSUES}\b"
    rf"(?:\.?(?: are)? (?:fehlen|missing|lacking|wanting|only)\b|{_AND_NO_MORE})"
    rf"|\b(?:nur|only) (?:\w+ )?{_ISSUES} (?:mit|zu[mr]?|über|with|about|containing|relat\w+)\b"
)
"""Part of the run is held, and nobody says which."""

ENDED = _words(r"""
    abbest\w* abgebrochen gekündigt storniert annulliert eingest(?:ellt)? beendet endete? abgelaufen
    stops ausgelaufen (?:bezug|abo\w*|lieferung)_(?:ruht|stockt) subscription_(?:dropped|on_hold)
    nicht_(?:mehr|weiter)_?(?:bezogen|abonniert|geführt|fortgesetzt|laufend) kein_laufender_bezug
    cancel\w* ceased discontinued end(?:s|ed) expired lapsed stopped terminated
    no_longer_(?:receiv\w+|subscrib\w+|published|taken) not_currently_received
""")
GOES_ONLINE = rf"\b(?:ab|seit|from|since)\b.*{YEAR}.*(?:online|elektronisch|electronic|e-only)"

LACK = _words(r"""
    \w*(?:sch[aä]den|schädig|zerfall|schimmel|aufbew)\w* defekt\w* zerstört vernichtet verbrannt
    gestohlen restaurier\w* unbenutzbar gesperrt \w*sperre sperrfrist unauffindbar entfernt
    abgegeben abgabe aussonder\w* ausgeschieden ausscheid\w* makul\w* entsorg\w* kassiert verkauft
    weggeworfen aufgelöst auflösung reduziert ausgedünnt verschenkt ausgesetzt aufgehoben behalten
    vorgehalten befristet begrenzt\w* erfragen unterbr[oe]ch\w* ausgenommen ausnahme\w* desiderat\w*
    ungeprüft unklar fehl(?!er)\w+ rest probe(?:heft|n|ex|abo)\w* beleg(?:ex|heft)\w* fragment\w*
    buchbinder\w* ersetzt testzug\w* verlagert übergeben unbekannt ungesichert verbrauchs\w+
    wegwerf\w+ \w*ausschnitte abhanden ungeklärt unleserlich verbleib\w* \w*stichproben? torso
    (?:rest|splitter|rumpf)best\w+ bruchst\w+ rudiment\w+ (?:ansichts|muster)(?:ex|heft|nummer)\w*
    abgesehen_vo[mn] geschäftsgang altpapier unbrauchbar abgängig ausf[aä]lle?
    damaged? destroyed stolen burn(?:t|ed) mutilated mou?ldy? brittle torn unusable unavailable
    discard\w* weed\w* deaccession\w* dispos\w* removed sold transferred recycled tossed gone
    retain\w* retention kept keeps? replaced superseded embargo\w* delay\w* moving_wall rolling
    sample\w* suspended interrupt\w* exceptions? exclud\w* omit\w* absent unverified inquire vary
    varies bindery on_order in_process claimed temporar\w+ trial unaccounted unknown clippings
    until_.{1,30}_(?:received|arrives) specimens? excerpts? extracts illegible misplaced awaiting
    holes all_but apart_from other_than minus (?:thrown|given)_(?:away|out)
    may_(?:differ|be_limited)
""")
"""Loss, damage, disposal and retention. A note that has these is never harmless."""

RESTRICTION = _words(r"""
    nur lediglich ausschlie(?:ß|ss)lich nicht nichts nie kein\w*
    only just solely not no(?!\.|_?[0-9]) none never limited(?!_circ) seulement solo cannot
    \w+n['’]t
""")
"""These limit the run, unless they are part of a `HARMLESS` phrase."""

TIME = _words(r"""
    letzte\w* aktuell\w* laufend\w* lfd neue(?:st|r)e\w* jüngste\w* [äa]e?ltere?\w* früher\w*
    vorjahr\w* jahre[ns]? jahr jahrg[aä]ng\w* jahrzehnt\w* monate?n? wochen? tagen? quartale?
    rückwirkend vorübergehend zur_?zeit derzeit danach davor später\w* jede[rs]?_\w+te[rs]? hälfte
    teilweise einige wenige? manche erst_ab kriegsende
    latest last current recent\w* newest older earlier previous prior later until till since
    years? yrs? decades? months? weeks? days? thereafter onwards? alternate every half some few
    ans années anni años jaar år mois
""") + (
    rf"|(?<![0-9]){YEAR}(?![0-9])|\b{CAPTION}\.? ?[0-9]|\b(?:ab|bis|seit|vor|from|to) [0-9]"
    r"|^\W*[0-9]{1,3}(?: ?[-,] ?[0-9]{1,3})+\W*$"
)
"""Time and quantity. These limit the run, unless they go with a `CIRCUMSTANCE`."""

_SHARE = _words(r"""
    drittel viertel prozent überwiegend größtenteils großteils meist\w* gelegentlich unregelmä\w+
    paar handvoll etliche diverse spärlich kaum
    thirds? percent mostly mainly largely majority handful intermittent\w* irregular\w*
    occasional\w* patchy spotty sparse assorted representative
""")
_KIND_OF_ISSUE = _words(r"""
    \w{3,}(?:ausgaben|hefte|nummern) \w*(?:tags|end|abend|morgen|erst|jubiläums)(?:ausgabe|nummer)
    ein_(?:heft|band) eine_(?:nummer|ausgabe) titelseiten? issue editions abstracts(?!_in)
""")
EXTENT = rf"{_SHARE}|[0-9] ?%|{_KIND_OF_ISSUE}|" + _words(r"""
    vorh(?:anden)? vh teilw teile? tlw hefte nummern bände ausgaben jgg? seiten
    bestand_(?:wird|wurde) holdings held issues volumes vols numbers pages parts
""")
"""These speak of what is held. They may limit it, unless they go with a circumstance or access."""

ACCESS = _words(r"""
    online\w* elektronisch\w* volltext\w* \w*zug(?:ang|riff) \w*lizenz \w*katalog opac
    digitalisat\w*
    vollständig komplett electronic\w* access catalog(?:ue)? catalogu?ed complete analy[sz]ed
""")

_PLACE = _words(r"""
    \w*(?:standort|magazin|lesesa+l|signatur)\w* lesesäle\w* ls[0-9]? freihand\w* \w*auslage
    \w*lager ausgelagert aufgestellt aufstellung regal\w* raum tresor keller\w* \w*geschoss
    handapparat \w*theke liegen_.{0,40}_aus held_(?:in|at)_(?:\w+_){1,3}library
    location located shelved shelf shelves shelving stacks? storage off-?site annex room reference
    reserve display desk(?!_for) floor call_(?:number|no) depository compact current_periodicals
    periodicals_(?:area|section) special_collections (?:inter)?filed housed
""")
_FORM = _words(r"""
    mi[ck]ro-?f\w+ \w*fiches? \w*film (?:xero|foto|photo)?kopien? (?:photo)?cop(?:y|ies)
    repr(?:int)? nachdr\w* faks\w* cd-rom ex exemplare? c\._?[0-9] \w*gebunden\w* \w*geb
    in_einem_band (?:un)?bound boxed
""")
_USE = _words(r"""
    \w*ausleih\w* \w*leihbar leihfrist fernleih\w* präsenz\w* \w*nutzung bestell(?:en|bar|ung)
    (?:non-?)?circulat\w+ loans? library_use request\w* delivery retriev\w+ bereitstellung
    einsicht\w* einsehbar aufsicht abholung borrow\w* checked_out renewals? business_days?
""")
_HISTORY = _words(r"""
    u\._?d\._?t unter_dem_titel aufgegangen erscheinungsbeginn erscheint beil\w* enthält enth
    sonder(?:beil|ausg)\w* \w*leihgabe depositum geschenk als_\S*lizenz \w*verzeichnis register
    entsäuert katalogisiert
    frequency published title[ds]? includes? gift donated_by supplements? index(?:es)?
""")
PLACE_OR_FORM = f"(?:{_PLACE}|{_FORM})"
CIRCUMSTANCE = f"{_PLACE}|{_FORM}|{_USE}|{_HISTORY}"
"""Where or how something is kept. A time beside these says where those years stand."""

_HARMLESS_VERB = _words(r"""
    \w*(?:geheftet|geordnet|geschaltet|stempelt|zeichnet|wahrt) geführt bereitgestellt untergebracht
    (?:digitali|katalogi|inventari|magazi|archi|lizen|abon|sig|kolo|illust|bro|karto|sor)\w*iert
    (?:regist|finan|konser|pagi|num+e|inde|publi|aktuali|akti|foli|organi)\w*iert
    verfilmt gescannt gedruckt gefördert gestiftet geschenkt gespendet gekauft erworben übernommen
    erschlossen erfasst erschienen erscheint herausgegeben fortgesetzt enthalten beigelegt benötigt
    erlaubt gestattet erbeten erwünscht beachten benutzen bestellen erhalten gesichert geprüft
    geöffnet behandelt betreut verwaltet verlinkt übersetzt gewährleistet getrennt gesamt bezogen
    abgelegt verpackt bezahlt versehen eingerichtet empfohlen umsigniert annotiert ermöglicht
    angefertigt
    digiti[sz]ed \w*filmed scanned (?:re)?printed published issued edited translated illustrated
    reviewed refereed indexed abstracted arranged (?:inter)?filed housed stored classed classified
    listed numbered label+ed barcoded stamped signed inscribed annotated checked routed received
    purchased acquired funded sponsored presented provided supplied hosted licensed subscribed
    required needed allowed permitted (?:un)?restricted authori[sz]ed archived preserved maintained
    continued absorbed merged renamed called accompanied included updated verified used deacidified
    catalogu?ed analy[sz]ed sorted organi[sz]ed moved relocated rehoused \w*foldered paged mediated
    recommended advised handled accessed owned bequeathed deposited laminated autographed unlimited
""")
_IN = _any("i[mn]s? a[mt] auf zu[mr] beim? on to into behind")
_CONTAINER = _words(r"schubern? mappen? kartons? kapseln? kassetten? ordnern? box(?:es)? folders?")
_BINDING = _words(r"\w*(?:einband|pappband|schnitt|rücken|leder|leinen|umschlag) bindings? spines?")
_WHERE_OR_HOW = (  # a place, a use, a binding, an instruction, or who gave or did it
    rf"\b{_IN} (?:\S+ ){{0,3}}(?:{_PLACE}|{_CONTAINER}|\w*katalog|catalog)|^\W*{_PLACE} ?:"
    rf"|{_USE}|{_BINDING}|\b(?:bitte|please|must be|muss|müssen)\b|\b(?:vom|von der|by the) "
)

_USERS = _any("""
    nutzer angehörige mitglieder studier users students staff faculty members patrons community
""")
_PREMISES = _any("netz campus hochschul universit räume haus bibliothek institut network site")
_FOR_GOOD = _any("dauerhaft unbefristet permanent indefinite")
_KEPT = _any("aufbew retain retention kept")
_ONLY = r"\b(?:nur|only)"
_AS = _any("i[mn] als auf zur? on as by for")
_FOR = _any("i[mn] f(?:ü|ue)r aus über an innerhalb on for to from within")
HARMLESS = "|".join(
    (
        r"\b(?:keine|ohne) lücken?|\bno gaps\b|\bnothing missing",
        r"^\W*(?:bestand )?lückenlos(?: vorh\w*)?",
        r"\bmehr nicht \w+|\bno more publ\w*|\bcurrently received|\blaufend bezogen",
        r"\b(?:indexed|abstracted) (?:in|by) [^0-9]*$",
        r"\bteilbestand \w*bibliothek",  # the name of a collection
        r"\b(?:title|frequency|publisher|imprint|size|numbering) varies|\bcurrent subscription",
        r"\b(?:also available|auch) (?:online|elektronisch|electronically)\b.*",
        r"^[a-z] ?[0-9]+ ?[a-z]?$",  # a shelf mark
        rf"\b{_FOR_GOOD}\w* {_KEPT}\w*|\b{_KEPT}\w*:? {_FOR_GOOD}\w*",
        r"\b(?:committed to retain|retention commitment).*",
        rf"\b{_KEPT}\w*:? (?:in|at|on|im|behind) (?:\w+ ){{0,2}}(?:{_PLACE}|{_CONTAINER})",
        rf"^(?:wird |werden )?i[mn] (?:{_PLACE}|{_CONTAINER}) aufbewahrt\W*$",
        r"\b(?:nicht|keine?) (?:für (?:die )?|über |per |zur |in der )?\w*(?:leih|kopie)\w*",
        r"\b(?:kopieren|scannen|\w*leihe|\w*versand) (?:ist )?nicht (?:gestattet|erlaubt|möglich)",
        r"(?<=leihe )nur\b|\baußer haus\b|\b(?:nicht|not) (?:gebunden|bound|bind)\W*$",
        r"(?:\bnot|\bcannot|n['’]t) (?:be )?(?:borrowed|checked out|(?:photo)?copied|loaned|lent)",
        rf"\bno (?:holds|renewals?)\b|\bcurrent (?={_USERS})|\bnur (?:unter aufsicht|\w+kopien?)",
        r"\bnot (?:circulate|(?:available )?for (?:\w+ )?loan|loanable)",
        r"\bno (?:ill|(?:interlibrary )?loans?|photocop\w+|copies|circulation)\b",
        rf"{_ONLY} (?!\w*gebundene|\w*bound)(?:{_AS} (?:\w+ ){{0,2}})?(?:{PLACE_OR_FORM}|{_USE})",
        rf"{_ONLY} {_FOR}\b[^0-9]{{0,40}}(?:{_USERS}|{_PREMISES})|\blimited to .{{0,40}}{_USERS}",
        r"\bnur (?:vor ort|(?:nach|auf|mit) (?:vor)?(?:anmeld|bestell|anfrag|absprach|passwort))",
        rf"(?:\buse|\bloan|\bappointment|\brequest|\bcampus(?: access)?|\bsite|{_USERS}) only\b",
        rf"^\W*(?:for use )?(?:in |on )?(?:the )?(?:reading )?{PLACE_OR_FORM} only\W*$",
    )
)
"""Phrases that sound like a limit and are none."""

speaks_of_lack = re.compile("|".join((MISSING, EXCEPT, UNPUBLISHED, LACK))).search
speaks_of_gaps = re.compile(f"{INCOMPLETE}|{SELECTION}").search
speaks_of_end = re.compile(f"{ENDED}|{GOES_ONLINE}").search
restricts = re.compile(RESTRICTION).search
speaks_of_time = re.compile(TIME).search
speaks_of_extent = re.compile(EXTENT).search
speaks_of_access = re.compile(ACCESS).search
speaks_of_circumstance = re.compile(CIRCUMSTANCE).search
says_where_or_how = re.compile(_WHERE_OR_HOW).search
is_harmless_verb = re.compile(f"{_HARMLESS_VERB}|{CIRCUMSTANCE}").match


def may_limit(text: str) -> bool:
    """Whether any word of the text speaks of lack or restriction."""
    lower = text.lower()
    return any(test(lower) for test in (speaks_of_lack, speaks_of_gaps, speaks_of_end, restricts))
