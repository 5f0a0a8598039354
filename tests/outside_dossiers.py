"""Dossiers as another program's user would type them, of invented plants. Their shares come from `tests.reference`."""

import io
import random
from datetime import date
from html import escape

from tests import plants

LIMITS = {"0301": ("აზოტის დიოქსიდი", 0.2, 0.04), "0337": ("ნახშირბადის ოქსიდი", 5, 3), "0616": ("ქსილოლი", 0.2, None)}
HOURS = 2400
ANNEX_5 = [
    [
        ("მავნე ნივთიერებათა გაფრქვევის წყაროს ნომერი", 2, 1),
        ("მავნე ნივთიერებათა გაფრქვევის წყაროს პარამეტრები", 1, 2),
        ("აირჰაერმტვერნარევის პარამეტრები გამოსვლის ადგილას", 1, 3),
        ("მავნე ნივთიერების კოდი", 2, 1),
        ("გაფრქვეულ მავნე ნივთიერებათა რაოდენობა", 1, 2),
        ("კოორდინატები ობიექტის კოორდინატთა სისტემაში, მ", 1, 6),
    ],
    [
        *("სიმაღლე", "დიამეტრი ან კვეთის ზომა", "სიჩქარე, მ/წმ", "მოცულობა, მ3/წმ", "ტემპერატურა", "გ/წმ", "ტ/წელი"),
        *("X", "Y", "X1", "Y1", "X2", "Y2"),
    ],
    [str(number) for number in range(1, 16)],
]


def typed(value):
    return "-" if value is None else f"{value:.4g}".replace(".", ",")


def invented_plant(seed, count):
    dice = random.Random(seed)
    sources = []
    for number in range(1, count + 1):
        height = round(dice.uniform(6, 40), 1)
        codes = list(LIMITS) if number == 1 else dice.sample(list(LIMITS), dice.choice([1, 2]))
        releases = {
            code: float(f"{dice.uniform(0.02, 0.2) * height * LIMITS[code][1] * 7 / count:.4g}") for code in codes
        }
        outlet = {"diameter_m": round(dice.uniform(0.3, 0.9), 2), "velocity_m_s": round(dice.uniform(3, 18), 1)}
        at = (round(dice.uniform(-60, 60), 1), round(dice.uniform(-60, 60), 1))
        sources.append(
            plants.source(number, releases, at, height_m=height, temperature_c=dice.randint(40, 200), **outlet)
        )
    substances = [{"code": code, "name": name, "mpc_once_mg_m3": once} for code, (name, once, _) in LIMITS.items()]
    return plants.plant(*sources, receptors=(), substances=substances)


def tables_of(data, shares, first_year=2021):
    """By the annex's number. `shares` has each code's at the settlement and on the 500 m line."""
    sources, sums = [], dict.fromkeys(LIMITS, 0.0)
    for source in data["sources"]:
        outlet = [source["number"], *(typed(source[name]) for name in ("height_m", "diameter_m", "velocity_m_s"))]
        outlet += ["-", str(source["temperature_c"])]
        place = [*map(typed, source["geometry"]["coordinates"]), *"----"]
        for i, release in enumerate(source["units"][0]["releases"]):
            amounts = [release["substance"], typed(release["g_s"]), typed(release["g_s"] * HOURS * 0.0036)]
            sources.append([*outlet, *amounts, *place] if i == 0 else [*[""] * 6, *amounts, *[""] * 6])
            sums[release["substance"]] += release["g_s"]
    return {
        1: [
            ["ობიექტის დასახელება", "შპს „გამოგონილი“"],
            ["ფაქტიური მისამართი", "გარდაბნის მუნიციპალიტეტი"],
            ["საიდენტიფიკაციო კოდი", "000000000"],
            ["GPS კოორდინატები (UTM WGS 1984)", "X-508210; Y-4592640"],
            ["მანძილი ობიექტიდან უახლოეს დასახლებულ პუნქტამდე", "0,18 კმ"],
            ["სამუშაო დღეების რაოდენობა წელიწადში", "300"],
            ["სამუშაო საათების რაოდენობა დღე-ღამეში", "8"],
        ],
        2: [
            ["მეტეოროლოგიური მახასიათებლების დასახელება", "მნიშვნელობები"],
            ["ატმოსფეროს ტემპერატურული სტრატიფიკაციის კოეფიციენტი", "200"],
            ["წლის ყველაზე ცხელი თვის ჰაერის საშუალო მაქსიმალური ტემპერატურა, 0C", "25"],
            ["ქარის სიჩქარე, რომლის გადამეტების განმეორადობა შეადგენს 5%-ს", "9"],
        ],
        3: [
            [("მავნე ნივთიერებათა", 1, 2), ("ზღვრულად დასაშვები კონცენტრაცია, მგ/მ3", 1, 2)],
            ["დასახელება", "კოდი", "მაქსიმალური ერთჯერადი", "საშუალო სადღეღამისო"],
            *([name, code.lstrip("0"), typed(once), typed(daily)] for code, (name, once, daily) in LIMITS.items()),
        ],
        5: [*ANNEX_5, *sources],
        8: [
            [("მავნე ნივთიერების დასახელება", 2, 1), ("მავნე ნივთიერებათა ზდკ-ის წილი ობიექტიდან", 1, 2)],
            ["უახლოესი დასახლებული პუნქტის საზღვარზე", "500 მ რადიუსის საზღვარზე"],
            ["1", "2", "3"],
            *([LIMITS[code][0], *(f"{value:.2f}".replace(".", ",") for value in shares[code])] for code in LIMITS),
        ],
        10: [
            [
                ("მავნე ნივთიერებათა დასახელება", 2, 1),
                (f"ზდგ-ს ნორმები {first_year}-{first_year + 4} წლებისთვის", 1, 2),
            ],
            ["გ/წმ", "ტ/წელი"],
            *([LIMITS[code][0], typed(g_s), typed(g_s * HOURS * 0.0036)] for code, g_s in sums.items()),
        ],
    }


def unchecked_tables(seed=1, count=3):
    """Its annex 8 gives every substance 0.01, which is false."""
    return tables_of(invented_plant(seed, count), dict.fromkeys(LIMITS, (0.01, 0.01)), date.today().year)


def _cells(row):
    """Each as its text, its rows and its columns."""
    return [cell if isinstance(cell, tuple) else (cell, 1, 1) for cell in row]


def as_html(tables, remark=""):
    parts = ["<meta charset=utf-8>"]
    for number, rows in tables.items():
        written = ("".join(f"<td rowspan={r} colspan={c}>{escape(t)}" for t, r, c in _cells(row)) for row in rows)
        parts.append(f"<p>ცხრილი {number}.1</p><table class=a{number}><tr>{'<tr>'.join(written)}</table>")
    return "".join([*parts, f"<p>{remark}</p>"])


def as_pdf(tables):
    """Annex 5's columns are so narrow that its words and numbers break, and the pages so low that it runs over them."""
    return typeset(as_html(tables))


def typeset(html, page=""):
    from weasyprint import HTML

    fonts = plants.ROOT / "static/vendor"
    font = next(path for path in sorted(fonts.rglob("*400-normal*")) if "firago" in str(path).lower())
    style = f"""<style>@font-face {{ font-family: F; src: url({font.as_uri()}) }}
    @page {{ size: 230mm 120mm; margin: 12mm; @bottom-center {{ content: "გვერდი " counter(page); font: 8pt F }} }}
    @page {{ {page} }}
    body {{ font: 8pt F }} table {{ border-collapse: collapse; table-layout: fixed; width: 100% }}
    td {{ border: 0.5pt solid; padding: 1pt 5pt; overflow-wrap: anywhere }} tr {{ break-inside: avoid }}</style>"""
    return HTML(string=style + html).write_pdf()


def as_docx(tables, remark=""):
    from tests import documents
    from tests.workbooks import zipped

    body = ""
    for number, rows in tables.items():
        written, covered = [], {}
        for row in rows:
            cells, waiting, x = [], _cells(row), 0
            while waiting or covered.get(x):
                if covered.get(x):
                    covered[x] -= 1
                    cells.append(documents.cell("", "<w:vMerge/>"))
                    x += 1
                    continue
                text, down, across = waiting.pop(0)
                merge = '<w:vMerge w:val="restart"/>' * (down > 1)
                cells.append(documents.cell(escape(text), f'<w:gridSpan w:val="{across}"/>{merge}'))
                covered[x], x = down - 1, x + across
            written.append(documents.row(cells))
        body += documents.paragraph(f"ცხრილი {number}.1") + documents.table(written)
    return zipped(documents.word_parts(body + documents.paragraph(remark)))


def blank_pdf(pages=1):
    from pypdf import PdfWriter

    writer = PdfWriter()
    for _page in range(pages):
        writer.add_blank_page(595, 842)
    writer.write(content := io.BytesIO())
    return content.getvalue()
