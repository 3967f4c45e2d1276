// The page for files follows the book's choice of theme, which is kept under the same names.
function applyTheme() {
  const mode = localStorage.getItem("mode") ?? "auto"
  const isDark = mode === "auto" ? matchMedia("(prefers-color-scheme: dark)").matches : mode === "dark"
  document.documentElement.dataset.theme = isDark ? "dark" : "light"
  document.querySelector("[data-action=theme]")?.setAttribute("aria-pressed", isDark)
}
applyTheme()
addEventListener("DOMContentLoaded", () => {
  applyTheme()
  document.querySelector("[data-action=theme]").addEventListener("click", () => {
    const other = document.documentElement.dataset.theme === "dark" ? "light" : "dark"
    for (const name of ["mode", "theme"]) localStorage.setItem(name, other)
    applyTheme()
  })
})
