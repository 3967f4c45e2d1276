// What the two kinds of form share: sending a job, following it, and showing what is wrong.

/** Return a new element. Children that are strings stay text, whatever they hold. */
export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties)
  made.append(...children)
  return made
}

/** Return a file that the server has sent as a File. */
export function asFile({ name, base64 }, type = "application/octet-stream") {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i)
  return new File([bytes], name, { type })
}

export function save(sent) {
  const link = element("a", { href: URL.createObjectURL(asFile(sent)), download: sent.name })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

/** Take the token out of the address, so that it is neither bookmarked nor passed on. */
export function forgetToken() {
  const address = new URL(location)
  if (!address.searchParams.has("token")) return
  address.searchParams.delete("token")
  history.replaceState(null, "", address)
}

/** Put a file, or none, into a file input. */
export function choose(input, file) {
  const chosen = new DataTransfer()
  if (file) chosen.items.add(file)
  input.files = chosen.files
  input.closest(".field").querySelector("[data-action=remove]").hidden = !file
}

class Problem extends Error {}

/** Yield the JSON object on each line of an answer, as it arrives. */
async function* messages(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
  let pieces = []
  for (let read; !(read = await reader.read()).done; ) {
    const lines = read.value.split("\n")
    const unfinished = lines.pop()
    for (const line of lines) {
      yield JSON.parse([...pieces, line].join(""))
      pieces = []
    }
    pieces.push(unfinished)
  }
}

export class JobForm {
  #running = null

  /** `actions` has a function for each data-action, and `edited` is called on every change. */
  constructor(form, actions, edited) {
    this.form = form
    this.inputs = [...form.querySelectorAll(".field [name]")]
    this.status = form.querySelector("[role=status]")
    this.alert = form.querySelector("[role=alert]")
    this.bar = form.querySelector("progress")
    this.edited = edited
    const own = {
      cancel: () => this.cancel(),
      remove: (button) => this.#take(button.closest(".field").querySelector("input"), null).focus(),
    }
    document.addEventListener("click", ({ target }) => {
      const button = target.closest("button[data-action]")
      if (button) (actions[button.dataset.action] ?? own[button.dataset.action])?.(button)
    })
    form.addEventListener("submit", (event) => (event.preventDefault(), actions.submit()))
    form.addEventListener("input", ({ target }) => {
      if (target.type === "file") choose(target, target.files[0])
      edited(target)
    })
    addEventListener("pagehide", () => this.cancel())
    if (this.inputs.some((input) => input.type === "file")) this.#acceptDrops()
  }

  get isRunning() {
    return this.#running !== null
  }

  cancel() {
    this.#running?.abort()
  }

  /**
   * Start a job in place of any that runs, and give each of its messages to `hear`.
   * Return "done", "failed", "cancelled", or "replaced" if another job has taken over.
   */
  async send(pairs, hear) {
    this.cancel()
    const running = (this.#running = new AbortController())
    this.showFaults([])
    this.#showProgress({ text: "Starting" })
    let outcome = "failed"
    try {
      const body = await this.#body(pairs)
      const response = await fetch(this.form.dataset.job, { method: "POST", body, signal: running.signal })
      if (!response.ok) throw new Problem((await response.json()).error)
      let isAnswered = false
      for await (const message of messages(response)) {
        running.signal.throwIfAborted()
        if (message.error) throw new Problem(message.error)
        if (message.progress) this.#showProgress(message.progress)
        else if (message.faults) this.showFaults(message.faults)
        else await hear(message, running.signal)
        if (message.downloads) outcome = "done"
        isAnswered ||= Boolean(message.faults || message.refusal || message.downloads)
      }
      if (!isAnswered) throw new Error("The answer was cut short.")
    } catch (error) {
      if (running.signal.aborted) outcome = "cancelled"
      else {
        const lost = "The server does not answer. Start hfmodels serve again, open the address " +
          "that it prints, and then try again here. What you have entered is kept."
        this.alert.textContent = error instanceof Problem ? error.message : lost
      }
    }
    if (this.#running !== running) return "replaced"
    this.#running = null
    this.#showProgress(null)
    return outcome
  }

  /** Show each message beside the field of its name, or else below the buttons. */
  showFaults(faults) {
    for (const input of this.inputs) {
      const own = faults.filter(([name]) => name === input.name).map(([, message]) => message)
      input.closest(".field").querySelector(".fault").textContent = own.join("\n")
      input.setAttribute("aria-invalid", own.length > 0)
      if (own.length) input.closest("details")?.setAttribute("open", "")
    }
    const others = faults.filter(([name]) => !this.inputs.some((input) => input.name === name))
    this.alert.textContent = others.map(([, message]) => message).join("\n")
    const first = this.form.querySelector("[aria-invalid=true]")
    first?.focus({ preventScroll: true })
    first?.closest(".field").scrollIntoView({ block: "center" })
  }

  async #body(pairs) {
    const files = pairs.map(([, value]) => value).filter((value) => value instanceof File)
    if (files.reduce((sum, file) => sum + file.size, 0) > this.form.dataset.mostBytes) {
      throw new Problem(this.form.dataset.tooLarge)
    }
    for (const file of files) {
      await file.slice(0, 1).arrayBuffer().catch(() => {
        throw new Problem(`${file.name} has changed since you chose it, or cannot be read. Choose it again.`)
      })
    }
    if (!files.length) return new URLSearchParams(pairs)
    const body = new FormData()
    for (const [name, value] of pairs) body.append(name, value)
    return body
  }

  #showProgress(progress) {
    const cancel = this.form.querySelector("[data-action=cancel]")
    if (!progress && document.activeElement === cancel) this.form.querySelector("[type=submit]").focus()
    cancel.hidden = this.bar.hidden = !progress
    this.status.setAttribute("aria-busy", Boolean(progress)) // a screen reader waits for the end
    if (!progress) return
    this.status.textContent = `${progress.text}…`
    if (progress.done) Object.assign(this.bar, { max: progress.total, value: progress.done })
    else this.bar.removeAttribute("value")
    this.edited(null)
  }

  #take(input, file) {
    choose(input, file)
    this.edited(input)
    return input
  }

  /** A file that misses its field goes to the first one, and does not replace the page. */
  #acceptDrops() {
    const hasFiles = (event) => event.dataTransfer.types.includes("Files")
    const fieldAt = ({ target }) => target.closest?.(".field.file") ?? this.form.querySelector(".field.file")
    const light = (field) => {
      for (const each of this.form.querySelectorAll(".field.file")) each.classList.toggle("over", each === field)
    }
    addEventListener("dragover", (event) => hasFiles(event) && (event.preventDefault(), light(fieldAt(event))))
    addEventListener("dragleave", () => light(null))
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return
      event.preventDefault()
      light(null)
      const input = fieldAt(event).querySelector("input")
      const [file, ...others] = event.dataTransfer.files
      this.showFaults(others.length ? [[input.name, "Drop one file at a time, each on its own field."]] : [])
      if (!others.length) this.#take(input, file)
    })
  }
}
