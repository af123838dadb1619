"""The roles that a layer can have, and the words by which its name suggests one."""

import re
import unicodedata

OUTLINE, WALLS, OBSTACLES, DOORS, AISLES = "outline", "walls", "obstacles", "doors", "aisles"
STAIRS, ZONES, FACILITIES, BACKGROUND = "stairs", "zones", "facilities", "background"
ROLES = (OUTLINE, WALLS, OBSTACLES, STAIRS, DOORS, AISLES, ZONES, FACILITIES, BACKGROUND)

# In English, the AIA's layer codes, and the larger European languages, without accents. A * is any letters.
# The first role that has a word of the name wins: "A-WALL-DIMS" is no wall, and "FLOOR-DOORS" no outline.
WORDS = {
    BACKGROUND: """
        dim dims dimension* *bemass* *mass cote cotes cota* quot* wymiar* anno* text* txt note* label* name
        names iden tag tags *beschrift* title* ttlb frame border sheet *rahmen *kopf cartouche legend*
        defpoints viewport* grid* axis axes *achse* raster eje ejes site property plot parcel* road* parking
        tree* landscap* topo* north furn* *mobel* *moebel* mobili* meub* muebl* arred* detail* ceiling* clng
        roof* light* lite elec* elektr* power hvac duct* pipe* piping plumb* sanit* fixt* sprink* route
        routes flow* path paths clearance* demo demolition ovhd overhead patt
    """,
    DOORS: """
        door* *door *doors gate* dock* entrance* entry exit* tur innentur aussentur *turen *tuer *tueren tor
        tore *rolltor* porte portes porta puerta* deur* drzwi bram* dor dore dorr*
    """,
    AISLES: """
        aisle* corridor* walkway* gangway* lane lanes forklift* traffic gang gange *weg *wege allee*
        couloir* pasillo* corsi* gangpad* korytarz* circulation*
    """,
    STAIRS: "stair* strs *treppe* escalier* escalera* trap schody",
    OBSTACLES: """
        obstacle* obstruct* obstacul* blocked keepout column* col cols pillar* post posts pier*
        elevator* evtr lift lifts shaft* pit pits *stutze* *stuetze* *saule* *pfeiler* aufzug*
        *hindernis* poteau* pilier* pilar* pilastr* colonn* kolom* slup*
    """,
    WALLS: """
        wall* *wall *walls partition* window* glaz* *wand *wande *waende *mauer* *fenster mur murs muro*
        muri cloison* fenetre* pared* paret* tabique* ventana* muur muren wanden scian* vaeg* vagg*
    """,
    FACILITIES: """
        facilit* machin* equip* eqpm workstation* station* *maschine* anlage* maquina* macchin* maszyn*
    """,
    ZONES: """
        zone* zona* area* bay bays department* dept* *bereich* crane* stref*
    """,
    OUTLINE: """
        outline* otln floor flor building* bldg boundary perimeter footprint envelope shell slab hall halle
        exterior *umriss *kontur* gebaude* gebaeude* contour* batiment* contorno* edificio* perimetr* obrys*
    """,
}
_PATTERNS = {role: re.compile("|".join(words.replace("*", ".*").split())) for role, words in WORDS.items()}


def role_by_name(name: str) -> str | None:
    name = re.split(r"\||\$\d+\$", name)[-1]  # without the name of the file that the layer came from
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    plain = unicodedata.normalize("NFKD", name.casefold().replace("ø", "o").replace("æ", "ae"))
    words = re.findall(r"[a-z]+", plain.encode("ascii", "ignore").decode())
    return next((role for role, pattern in _PATTERNS.items() if any(map(pattern.fullmatch, words))), None)
