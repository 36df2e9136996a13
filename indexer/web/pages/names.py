"""The names of codes that ICU does not know, in English and German."""

_SUBJECT_GROUPS = """
000   | Generalities, knowledge | Allgemeines, Wissenschaft
004   | Computer science | Informatik
010   | Bibliographies | Bibliografien
020   | Library and information sciences | Bibliotheks- und Informationswissenschaft
030   | Encyclopedias | Enzyklopädien
050   | General serials | Zeitschriften, fortlaufende Sammelwerke
060   | Organisations, museology | Organisationen, Museumswissenschaft
070   | News media, journalism, publishing | Nachrichtenmedien, Journalismus, Verlagswesen
080   | General collections | Allgemeine Sammelwerke
090   | Manuscripts, rare books | Handschriften, seltene Bücher
100   | Philosophy | Philosophie
130   | Parapsychology, occultism | Parapsychologie, Okkultismus
150   | Psychology | Psychologie
200   | Religion, philosophy of religion | Religion, Religionsphilosophie
220   | Bible | Bibel
230   | Theology, Christianity | Theologie, Christentum
290   | Other religions | Andere Religionen
300   | Social sciences, sociology, anthropology | Sozialwissenschaften, Soziologie, Anthropologie
310   | General statistics | Allgemeine Statistiken
320   | Political science | Politik
330   | Economics | Wirtschaft
333.7 | Natural resources, energy, environment | Natürliche Ressourcen, Energie und Umwelt
340   | Law | Recht
350   | Public administration | Öffentliche Verwaltung
355   | Military science | Militär
360   | Social problems and services, insurance | Soziale Probleme, Sozialdienste, Versicherungen
370   | Education | Erziehung, Schul- und Bildungswesen
380   | Commerce, communications, transport | Handel, Kommunikation, Verkehr
390   | Customs, etiquette, folklore | Bräuche, Etikette, Folklore
400   | Language, linguistics | Sprache, Linguistik
420   | English language | Englisch
430   | German language | Deutsch
439   | Other Germanic languages | Andere germanische Sprachen
440   | French, Romance languages in general | Französisch, romanische Sprachen allgemein
450   | Italian, Romanian, Rhaeto-Romanic | Italienisch, Rumänisch, Rätoromanisch
460   | Spanish and Portuguese languages | Spanisch, Portugiesisch
470   | Latin language | Latein
480   | Greek language | Griechisch
490   | Other languages | Andere Sprachen
491.8 | Slavic languages | Slawische Sprachen
500   | Natural sciences | Naturwissenschaften
510   | Mathematics | Mathematik
520   | Astronomy, cartography | Astronomie, Kartografie
530   | Physics | Physik
540   | Chemistry | Chemie
550   | Earth sciences | Geowissenschaften
560   | Palaeontology | Paläontologie
570   | Life sciences, biology | Biowissenschaften, Biologie
580   | Plants (botany) | Pflanzen (Botanik)
590   | Animals (zoology) | Tiere (Zoologie)
600   | Technology | Technik
610   | Medicine, health | Medizin, Gesundheit
620   | Engineering | Ingenieurwissenschaften und Maschinenbau
621.3 | Electrical engineering, electronics | Elektrotechnik, Elektronik
624   | Civil and environmental engineering | Ingenieurbau und Umwelttechnik
630   | Agriculture, veterinary medicine | Landwirtschaft, Veterinärmedizin
640   | Home and family | Hauswirtschaft und Familienleben
650   | Management | Management
660   | Chemical engineering | Technische Chemie
670   | Manufacturing | Industrielle und handwerkliche Fertigung
690   | Building, construction | Hausbau, Bauhandwerk
700   | The arts | Künste, bildende Kunst allgemein
710   | Landscape design, area planning | Landschaftsgestaltung, Raumplanung
720   | Architecture | Architektur
730   | Sculpture, numismatics, ceramics, metalwork | Plastik, Numismatik, Keramik, Metallkunst
740   | Graphic and decorative arts | Grafik, angewandte Kunst
741.5 | Comics, cartoons, caricatures | Comics, Cartoons, Karikaturen
750   | Painting | Malerei
760   | Printmaking, prints | Druckgrafik, Drucke
770   | Photography, video, computer art | Fotografie, Video, Computerkunst
780   | Music | Musik
781   | Musical principles and forms | Allgemeine Prinzipien, musikalische Formen
782   | Vocal music | Vokalmusik
783   | Music for single voices | Musik für Einzelstimmen
784   | Instruments and their ensembles | Instrumente, Instrumentalensembles
785   | Chamber music | Kammermusik
786   | Keyboard and percussion instruments | Tasten- und Schlaginstrumente
787   | Stringed instruments | Saiteninstrumente
788   | Wind instruments | Blasinstrumente
790   | Recreation, performing arts | Freizeitgestaltung, darstellende Kunst
791   | Public performances, film, broadcasting | Öffentliche Darbietungen, Film, Rundfunk
792   | Theatre, dance | Theater, Tanz
793   | Games | Spiel
796   | Sport | Sport
800   | Literature, rhetoric, criticism | Literatur, Rhetorik, Literaturwissenschaft
810   | American literature in English | Englische Literatur Amerikas
820   | English literature | Englische Literatur
830   | German literature | Deutsche Literatur
839   | Other Germanic literatures | Literatur in anderen germanischen Sprachen
840   | French literature | Französische Literatur
850   | Italian, Romanian, Rhaetian literatures | Italienische, rumänische, rätoromanische Literatur
860   | Spanish and Portuguese literatures | Spanische und portugiesische Literatur
870   | Latin literature | Lateinische Literatur
880   | Greek literature | Griechische Literatur
890   | Literatures of other languages | Literatur in anderen Sprachen
891.8 | Slavic literatures | Slawische Literatur
900   | History | Geschichte
910   | Geography, travel | Geografie, Reisen
914.3 | Geography and travel: Germany | Geografie, Reisen (Deutschland)
914.36 | Geography and travel: Austria | Geografie, Reisen (Österreich)
914.94 | Geography and travel: Switzerland | Geografie, Reisen (Schweiz)
920   | Biography, genealogy, heraldry | Biografie, Genealogie, Heraldik
930   | Ancient history, archaeology | Alte Geschichte, Archäologie
940   | History of Europe | Geschichte Europas
943   | History of Germany | Geschichte Deutschlands
943.6 | History of Austria | Geschichte Österreichs
949.4 | History of Switzerland | Geschichte der Schweiz
950   | History of Asia | Geschichte Asiens
960   | History of Africa | Geschichte Afrikas
970   | History of North America | Geschichte Nordamerikas
980   | History of South America | Geschichte Südamerikas
990   | History of other areas | Geschichte der übrigen Welt
b     | Fiction | Belletristik
k     | Children's and young adults' literature | Kinder- und Jugendliteratur
s     | School textbooks | Schulbücher
"""

_PLACES = """
aaat  | Austria (until 1918) | Österreich (bis 1918)
anhh  | Netherlands Antilles | Niederländische Antillen
bumm  | Burma | Birma
byaa  | Byelorussian SSR | Weißrussische SSR
cshh  | Czechoslovakia | Tschechoslowakei
csxx  | Serbia and Montenegro | Serbien und Montenegro
ddde  | German Democratic Republic | Deutsche Demokratische Republik
dxde  | German Reich (Germany until 1949) | Deutsches Reich (Deutschland bis 1949)
dybj  | Dahomey | Dahomey
gehh  | Gilbert and Ellice Islands | Gilbert- und Ellice-Inseln
hvbf  | Upper Volta | Obervolta
nhvu  | New Hebrides | Neue Hebriden
pzpa  | Panama Canal Zone | Panamakanalzone
qv    | Kosovo | Kosovo
rhzw  | Southern Rhodesia | Südrhodesien
skin  | Sikkim | Sikkim
suhh  | Soviet Union | Sowjetunion
tptl  | East Timor | Osttimor
vdvn  | North Vietnam | Nordvietnam
ydye  | South Yemen | Südjemen
yucs  | Yugoslavia | Jugoslawien
zrcd  | Zaire | Zaire
xa    | Europe | Europa
xb    | Asia | Asien
xc    | Africa | Afrika
xd    | The Americas | Amerika
xe    | Australia and Oceania | Australien und Ozeanien
xh    | Arctic | Arktis
xi    | Antarctica | Antarktis
xk    | Atlantic Ocean | Atlantischer Ozean
xl    | Indian Ocean | Indischer Ozean
xm    | Pacific Ocean | Pazifischer Ozean
xp    | International organisations | Internationale Organisationen
xq    | The whole world | Gesamte Welt
xv    | Ottoman Empire | Osmanisches Reich
xw    | Palestinians | Palästinenser
zz    | Country unknown | Land unbekannt
de-bb | Brandenburg | Brandenburg
de-be | Berlin | Berlin
de-bw | Baden-Württemberg | Baden-Württemberg
de-by | Bavaria | Bayern
de-hb | Bremen | Bremen
de-he | Hesse | Hessen
de-hh | Hamburg | Hamburg
de-mv | Mecklenburg-Western Pomerania | Mecklenburg-Vorpommern
de-ni | Lower Saxony | Niedersachsen
de-nw | North Rhine-Westphalia | Nordrhein-Westfalen
de-rp | Rhineland-Palatinate | Rheinland-Pfalz
de-sh | Schleswig-Holstein | Schleswig-Holstein
de-sl | Saarland | Saarland
de-sn | Saxony | Sachsen
de-st | Saxony-Anhalt | Sachsen-Anhalt
de-th | Thuringia | Thüringen
"""


def _table(text: str) -> dict[str, dict[str, str]]:
    rows = ([cell.strip() for cell in line.split("|")] for line in text.strip().splitlines())
    return {code: {"en": english, "de": german} for code, english, german in rows}


SUBJECT_GROUPS = _table(_SUBJECT_GROUPS)
"""The DDC subject groups of the German-speaking national libraries, by code and language."""
PLACES = _table(_PLACES)
"""Former states, regions of the world and the German states, without the continent's code."""
