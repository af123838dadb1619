"""A small file of each kind, to fill in. They all describe the same workshop."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Template:
    """`needs` is the file name of the template that this one goes with, if it holds no flows itself."""

    title: str
    file_name: str
    kind: str
    text: str
    needs: str | None = None


TEMPLATES = (
    Template(
        "From-to chart",
        "from-to-chart.csv",
        "chart",
        "From/To,Receiving,Saw,Paint,Shipping\n"
        "Receiving,,120,10,\n"
        "Saw,,,90,30\n"
        "Paint,,15,,100\n"
        "Shipping,,,,\n",
    ),
    Template(
        "List of links",
        "links.csv",
        "links",
        "From,To,Flow,Unit cost\n"
        "Receiving,Saw,120,2\n"
        "Saw,Paint,90,1\n"
        "Saw,Shipping,30,1\n"
        "Paint,Shipping,90,1.5\n",
    ),
    Template(
        "REL chart",
        "rel-chart.csv",
        "rel",
        ",Receiving,Saw,Paint,Shipping\nReceiving,,A,U,O\nSaw,,,X,I\nPaint,,,,E\nShipping,,,,\n",
    ),
    Template(
        "Routings",
        "routings.csv",
        "routings",
        "Product,Volume,Route\n"
        "Stool,90,Receiving > Saw > Paint > Shipping\n"
        "Plank,30,Receiving > Saw > Shipping\n",
    ),
    Template(
        "Routings by operation",
        "operations.csv",
        "routings",
        "Product,Operation,Work centre\nStool,10,Receiving\nStool,20,Saw\nStool,30,Paint\nStool,40,Shipping\n"
        "Plank,10,Receiving\nPlank,20,Saw\nPlank,30,Shipping\n",
    ),
    Template(
        "Product volumes", "volumes.csv", "volumes", "Product,Volume\nStool,90\nPlank,30\n", "operations.csv"
    ),
    Template(
        "Unit costs",
        "unit-costs.csv",
        "unit-costs",
        "Unit cost,Receiving,Saw,Paint,Shipping\nReceiving,,2,2,2\nSaw,,,1,1\nPaint,,,,1.5\nShipping,,,,\n",
        "from-to-chart.csv",
    ),
    Template(
        "Areas",
        "areas.csv",
        "facilities",
        "Facility,Area (m2),Width (m),Length (m)\nReceiving,30,,\nSaw,,3,6\nPaint,24,,\nShipping,30,,\n",
        "from-to-chart.csv",
    ),
    Template(
        "Today's positions",
        "positions.csv",
        "facilities",
        "Facility,x (m),y (m),Fixed\nReceiving,0,0,yes\nSaw,20,10,\nPaint,0,10,\nShipping,20,0,\n",
        "from-to-chart.csv",
    ),
    Template(
        "Distances between rooms",
        "distances.csv",
        "distances",
        "Distance (m),Hall,Annex,Bay,Loft\n"
        "Hall,0,12,20,35\n"
        "Annex,12,0,15,30\n"
        "Bay,20,15,0,18\n"
        "Loft,35,30,18,0\n",
        "from-to-chart.csv",
    ),
)
