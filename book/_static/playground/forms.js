// What the playground's two forms share. PLAYGROUND comes from data.js, which the build writes.
"use strict";

const ipso = makeSwarm(makeRandom());

const forms = {
  // The entries of a form by name, or null after saying which is wrong.
  read(form) {
    const values = {};
    const faults = [];
    for (const field of form.querySelectorAll("input, select")) {
      const bad = !field.validity.valid;
      field.setAttribute("aria-invalid", bad);
      values[field.name] = field.type === "number" ? field.valueAsNumber : field.value;
      if (bad) {
        const kind = field.step === "any" ? "a number" : "a whole number";
        const [least, most] = [field.min, field.max].map((limit) => draw.number(Number(limit)));
        faults.push(`${field.labels[0].firstChild.data.trim()} must be ${kind} from ${least} to ${most}.`);
      }
    }
    form.querySelector("[role=alert]").textContent = faults.join(" ");
    return faults.length ? null : values;
  },

  // The command that gives the same digits.
  command(name, options) {
    const flags = Object.entries(options).map(([flag, value]) => `--${flag} ${value}`);
    return ["ipso solve", name, ...flags].join(" ");
  },

  addSchedules(select) {
    for (const name of PLAYGROUND.schedules) select.add(new Option(name));
  },
};
