// Two things that the theme leaves undone: the name of a download, and a sign of what scrolls.
addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll('a[href^="data:application/x-ipynb"]')) {
    link.download = location.pathname.split("/").pop().replace(/\.html$/, ".ipynb")
    link.removeAttribute("target")
  }

  const scrollers = "div.math > mjx-container, .pst-scrollable-table-container, .highlight pre"
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const holder = target.closest("div.math, .highlight") ?? target
      const hint = holder.nextElementSibling?.matches(".scroll-hint") && holder.nextElementSibling
      const isCut = target.scrollWidth > target.clientWidth + 2
      if (isCut && !hint) {
        holder.insertAdjacentHTML("afterend", '<p class="scroll-hint">Scroll sideways for more →</p>')
        target.tabIndex = 0
      } else if (hint && !isCut) hint.remove()
    }
  })
  const watch = () => document.querySelectorAll(scrollers).forEach((each) => watcher.observe(each))
  Promise.all([window.MathJax?.startup?.promise, document.fonts.ready]).then(watch)
  addEventListener("results", watch) // the live book has put new ones on the page
})
