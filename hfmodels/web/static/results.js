// The parts of a chapter that depend on its parameters, which a run replaces and Reset restores.
import { element } from "./form.js"

const places = [...document.querySelectorAll("article .varying")]
const originals = new Map(places.map((place) => [place, [...place.childNodes]]))
const figures = new Map(places.map((place) => [place, place.querySelector("figure")]))

/** Return a cell's new HTML as nodes. A figure keeps the caption and the number that it had. */
async function prepared(place, html) {
  const holder = element("div", { innerHTML: html })
  const [figure, original] = [holder.querySelector("figure"), figures.get(place)]
  if (figure && original) {
    Object.assign(figure, { id: original.id, className: original.className })
    figure.append(original.querySelector("figcaption")?.cloneNode(true) ?? "")
  }
  await Promise.allSettled([...holder.querySelectorAll("img")].map((image) => image.decode()))
  return [...holder.childNodes]
}

/** Show these cells, and the book's own results in all others, unless `signal` has aborted. */
export async function showCells(cells, signal) {
  await window.MathJax?.startup?.promise
  const changed = places.filter((place) => place.dataset.cell in cells)
  const contents = await Promise.all(changed.map((place) => prepared(place, cells[place.dataset.cell])))
  signal?.throwIfAborted()
  for (const place of places) {
    const content = contents[changed.indexOf(place)]
    if (content || place.matches(".changed")) place.replaceChildren(...(content ?? originals.get(place)))
    place.classList.toggle("changed", Boolean(content))
  }
  const maths = document.querySelectorAll(".varying .math:not(:has(mjx-container))")
  window.MathJax?.typesetPromise?.([...maths]).then(() => dispatchEvent(new Event("results")))
}
