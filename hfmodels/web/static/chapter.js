// A chapter's form. The address always holds the values whose results are shown.
import { asFile, choose, element, forgetToken, JobForm, save } from "./form.js"
import { showCells } from "./results.js"

const NOT_PARAMETERS = ["token", "highlight"]
const MOST_REMEMBERED = 20
const BOOKS_OWN = { key: "", query: "", changed: {}, cells: {} }

const form = document.querySelector("form.chapter")
const job = new JobForm(form, { submit: () => run(typed(), true), reset, download }, refresh)
const files = new Map() // by name, each file that was chosen, since an address cannot hold one
const remembered = new Map([["", BOOKS_OWN]]) // by their key, so that Back needs no new run
let shown = BOOKS_OWN
let followed = "" // the address's query when it was last acted on

const textOf = (input) =>
  input.type === "checkbox" ? String(input.checked) : input.type === "file" ? (input.files[0]?.name ?? "") : input.value
const defaultOf = (input) => (input.type === "checkbox" ? String(input.defaultChecked) : input.defaultValue)
const isFile = (name) => job.inputs.some((input) => input.name === name && input.type === "file")

/** Return the fields that differ from the book's. */
function typed() {
  for (const input of job.inputs) if (input.files?.[0]) files.set(input.files[0].name, input.files[0])
  const edited = job.inputs.filter((input) => textOf(input) !== defaultOf(input))
  return new URLSearchParams(edited.map((input) => [input.name, textOf(input)]))
}

/** Return a text that is the same for the same values, and tells two files of one name apart. */
function keyOf(query) {
  const stamp = (file) => (file ? ` ${file.size} ${file.lastModified}` : "")
  const parts = [...query].map(([name, text]) => JSON.stringify([name, text]) + stamp(isFile(name) && files.get(text)))
  return parts.sort().join()
}

function fill(query) {
  for (const input of job.inputs) {
    const text = query.get(input.name) ?? defaultOf(input)
    if (input.type === "checkbox") input.checked = /^(true|yes)$/i.test(text.trim())
    else if (input.type === "file") choose(input, files.get(text))
    else input.value = text
  }
}

function inAddress() {
  const query = new URLSearchParams(location.search)
  NOT_PARAMETERS.forEach((name) => query.delete(name))
  return query
}

function record(query) {
  followed = query
  if (query !== String(inAddress())) history.pushState(null, "", location.pathname + (query && `?${query}`))
}

async function show(result, signal) {
  await showCells(result.cells, signal)
  shown = result
  offerNotebook()
  refresh()
}

/** Run the chapter. Values that were typed go into the address once their results are shown. */
async function run(query, isTyped) {
  const pairs = [...query].map(([name, text]) => [name, (isFile(name) && files.get(text)) || text])
  const key = keyOf(isTyped ? query : typed())
  let result
  const outcome = await job.send(pairs, async (message, signal) => {
    if (message.result) {
      const kept = [...query].filter(([name]) => name in message.result.changed)
      result = { ...message.result, key, query: String(new URLSearchParams(kept)) }
      await show(result, signal)
      if (isTyped) record(result.query)
      remembered.set(keyOf(kept), result)
      if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][1])
    } else if (message.downloads) {
      result.downloads = message.downloads
      offerNotebook()
    }
  })
  if (outcome !== "replaced") refresh(null, { failed: "It could not be run. ", cancelled: "The run was cancelled. " }[outcome])
  return outcome
}

/** Show the results of the values in the address. */
async function follow() {
  const query = inAddress()
  if (String(query) === followed) return // only the place on the page has changed
  followed = String(query)
  job.cancel()
  job.showFaults([])
  fill(query)
  const known = remembered.get(keyOf(query))
  await (known ? show({ ...known, key: keyOf(typed()) }) : run(query, false))
}

async function reset() {
  job.cancel()
  job.showFaults([])
  fill(new URLSearchParams())
  record("")
  await show({ ...remembered.get(""), key: "" })
}

/** Save a file for the values in the fields, which are run first if need be. */
async function download(button) {
  const isReady = shown.downloads && shown.key === keyOf(typed())
  if (isReady || (await run(typed(), true)) === "done") save(shown.downloads[button.dataset.kind])
}

// The theme's own button must not give the book's notebook while other results are shown.
const themeLink = document.querySelector('a[href^="data:application/x-ipynb"]')
const booksNotebook = themeLink?.href
function offerNotebook() {
  if (!themeLink) return
  URL.revokeObjectURL(themeLink.href)
  const own = shown.query && shown.downloads
  themeLink.href = own ? URL.createObjectURL(asFile(shown.downloads.notebook)) : booksNotebook
}

// While the form is out of sight, a strip says whose results these are.
const strip = element("p", { className: "live-strip", hidden: true })
const stripText = element("span")
const back = element("button", { type: "button", onclick: () => job.inputs[0].focus() }, "Parameters")
strip.append(stripText, back)
document.body.append(strip)
new IntersectionObserver(([{ isIntersecting }]) => strip.classList.toggle("needless", isIntersecting))
  .observe(form.querySelector(".controls"))

/** Mark the changed fields, and say which values the results are for. */
function refresh(_input, news = "") {
  const query = typed()
  const isStale = shown.key !== keyOf(query)
  for (const input of job.inputs) {
    const isChanged = isStale ? query.has(input.name) : input.name in shown.changed
    const was = input.type === "checkbox" ? (input.defaultChecked ? "yes" : "no") : input.defaultValue || "the book's file"
    const field = input.closest(".field")
    field.classList.toggle("changed", isChanged)
    // A list that is too long for its field is repeated below it, where it can be read whole.
    field.querySelector(".whole-text").textContent = input.scrollWidth > input.clientWidth + 1 ? textOf(input) : ""
    field.querySelector(".was").replaceChildren(isChanged ? element("mark", {}, `Changed from ${was}`) : "")
  }
  // These are the values as they were read, so that a slip such as 50.000 for 50000 shows.
  const values = Object.entries(shown.changed).map(([name, text]) => `${name} = ${text}`)
  const listed = values.join(", ").length > 90 ? `your values of ${Object.keys(shown.changed).join(", ")}` : values.join(", ")
  const whose = listed || "the book's own values"
  if (!job.isRunning) {
    job.status.textContent = news + (isStale
      ? `The faded results are still those for ${whose}.${news ? "" : " Press Run to use what you have entered."}`
      : `The results are for ${whose}.`)
  }
  document.querySelector("article").classList.toggle("stale", isStale)
  stripText.textContent = job.status.textContent
  strip.hidden = !(isStale || listed || job.isRunning)
}

forgetToken()
addEventListener("popstate", follow)
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise
  for (const symbol of form.querySelectorAll("mjx-container")) symbol.tabIndex = -1 // one Tab for each field
})
document.fonts.ready.then(() => job.isRunning || refresh())
refresh()
follow()
