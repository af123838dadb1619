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
        "Machines",
        "machines.csv",
        "facilities",
        "Machine,Width (m),Length (m),Rotate,Clearance (m),Quantity,Group,"
        "x (m),y (m),Rotation,Fixed,Move cost\n"
        "Receiving,5,4,no,0.5,1,Stores,3,8,0,yes,\n"
        "Saw,3.2,2,yes,1,1,Making,19,12,0,,900\n"
        "Paint,6,3,yes,1,1,Making,10,4.5,90,,7000\n"
        "Shipping,5,4,no,0.5,1,Stores,21,7,0,,500\n",
        "from-to-chart.csv",
    ),
    Template(
        "Rooms",
        "rooms.csv",
        "facilities",
        "Room,Area (m2),Max aspect,Min side (m),Must be at,Group\n"
        "Receiving,30,2,,Outside wall,Stores\n"
        "Saw,18,,3,,Making\n"
        "Paint,24,,3,Outside wall,Making\n"
        "Shipping,30,2,,,Stores\n",
        "from-to-chart.csv",
    ),
    Template(
        "Floor",
        "floor.csv",
        "floor",
        "Kind,Name,x1 (m),y1 (m),x2 (m),y2 (m)\n"
        "Building,Hall,0,0,24,16\n"
        "Door,Goods in,0,12,0.3,15\n"
        "Obstacle,Column,13.8,7.8,14.2,8.2\n"
        "Zone,Crane bay,8,0,16,16\n",
        "from-to-chart.csv",
    ),
    Template(
        "Vehicles",
        "vehicles.csv",
        "vehicles",
        "Vehicle,Width (m),Speed (m/min),Handling (min),Cost per hour,Hours available,Empty return (%)\n"
        "Forklift,2,100,1.5,45,1700,100\n"
        "Cart,1.2,60,1,30,1700,100\n",
        "from-to-chart.csv",
    ),
    Template(
        "Gaps",
        "gaps.csv",
        "gaps",
        "From,To,Min gap (m),Max gap (m)\nSaw,Paint,5,\nPaint,Shipping,,8\n",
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
