import polib
import pytest

from tests.emissions_app.test_translations import CATALOGUE
from tests.georgian_terms import misuses


def test_the_catalogue_has_no_word_to_avoid():
    found = []
    for entry in polib.pofile(str(CATALOGUE)):
        english = f"{entry.msgctxt}: {entry.msgid}" if entry.msgctxt else entry.msgid
        for georgian in (entry.msgstr, *entry.msgstr_plural.values()):
            found += misuses(english, georgian)
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("english", "georgian", "word"),
    [
        ("Approve for five years", "დამტკიცება ხუთი წლით", "დამტკიცება"),
        ("The authority approves it.", "უწყება მას ამტკიცებს.", "ამტკიცებს"),
        ("Days over the limit", "ზღვრის გადაჭარბების დღეები", "ზღვრის"),
        ("Invitation to ZDG", "მოწვევა სისტემაში „ზდგ“", "ზდგ"),
        ("Total share", "ჯამური წილი", "წილი"),
        ("Several units release it.", "მას რამდენიმე წყარო გამოყოფს.", "წყარო"),
        ("plant: New", "ახალი", "ახალი"),
        ("Load an official list", "ოფიციალური სიის ჩატვირთვა", "სიის"),
    ],
)
def test_a_word_to_avoid_is_named_with_its_string(english, georgian, word):
    (found,) = misuses(english, georgian)
    assert found.startswith(f"“{english}” has “{word}”.")


@pytest.mark.parametrize(
    ("english", "georgian"),
    [
        ("Approved", "დამტკიცებულია"),
        ("The enterprise approves the project.", "საწარმო პროექტს ამტკიცებს."),
        ("The regulation approved by the resolution", "დადგენილებით დამტკიცებული რეგლამენტი"),
        ("Maximum permissible emission (norm)", "ზღვრულად დასაშვები გაფრქვევა (ზდგ)"),
        ("The site's boundary", "ტერიტორიის საზღვარი"),
        ("Dry share of the paint", "საღებავის მშრალი წილი"),
        ("The hottest month", "ყველაზე ცხელი თვე"),
        ("Plan area", "ფართობი გეგმაში"),
        ("New project", "ახალი პროექტი"),
        ("The list of projects", "პროექტების სია"),
    ],
)
def test_a_rightful_use_is_allowed(english, georgian):
    assert misuses(english, georgian) == []
