// On every page of the live book: the way to the page for the reader's own files.
import { element, forgetToken } from "./form.js"

const link = (text) => element("a", { href: "/files", className: "live-link" }, text)

forgetToken()
document.querySelector(".bd-sidebar-primary .bd-links")?.before(link("Plan your own files"))
for (const offer of document.querySelectorAll(".live-offer")) {
  offer.replaceChildren(link("Open the page for your own files"))
}
