// The swarm that flies over the 3-unit landscape.
"use strict";

(() => {
  const form = document.getElementById("live");
  const part = (name) => document.getElementById(`live-${name}`);
  const { units, demand } = PLAYGROUND.systems.units3;
  let swarm, picture, timer;

  function restart() {
    pause();
    const values = forms.read(form);
    part("play").disabled = part("step").disabled = !values;
    if (!values) return;
    const system = { units, demand: values.demand };
    if (swarm?.system.demand !== system.demand) picture = draw.terrain(system, ipso.totalCost);
    swarm = new ipso.Swarm(system, { ...PLAYGROUND.settings, ...values }, values.seed);
    part("command").textContent = forms.command("units3", values);
    show();
  }

  function show() {
    const { history, iteration, weights, settings } = swarm;
    const cost = history.at(-1);
    const pad = 0.1 * (history[0] - cost) + 1;
    draw.landscape(part("landscape"), picture, swarm);
    draw.series(part("cost"), "cost of Gbest ($/h)", history, 0, settings.iterations, cost - pad, history[0] + pad);
    draw.series(part("weight"), "inertia weight", weights.slice(0, iteration), 1, settings.iterations, 0, 1);
    const outputs = [...swarm.gbest].map((power) => draw.number(power, 2)).join(", ");
    const optimum = swarm.system.demand === demand ? PLAYGROUND.systems.units3.optimum : null;
    part("status").textContent =
      `Iteration ${draw.number(iteration)} of ${draw.number(settings.iterations)}. ` +
      `Gbest costs ${draw.number(cost, 4)} $/h, at ${outputs} MW.` +
      (optimum ? ` The proven optimum is ${draw.number(optimum, 4)}.` : "");
  }

  function advance(steps) {
    if (swarm.finished) return restart();
    for (let k = 0; k < steps && !swarm.finished; k++) swarm.step();
    if (swarm.finished) pause();
    show();
  }

  // The first moves are the ones to watch, so it starts slowly and speeds up.
  function play() {
    if (swarm.finished) restart();
    part("play").textContent = "Pause";
    part("status").setAttribute("aria-live", "off"); // or a screen reader would read every frame
    timer = setInterval(() => advance(Math.ceil((swarm.iteration + 1) / 25)), 150);
  }

  function pause() {
    timer = clearInterval(timer);
    part("play").textContent = "Play";
    part("status").setAttribute("aria-live", "polite");
  }

  const total = (limit) => units.reduce((sum, unit) => sum + unit[limit], 0);
  Object.assign(form.elements.demand, { min: total("pmin"), max: total("pmax"), value: demand });
  for (const name of ["particles", "c1", "c2"]) form.elements[name].value = PLAYGROUND.settings[name];
  forms.addSchedules(form.elements.inertia);
  form.addEventListener("input", restart);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (timer) pause();
    else play();
  });
  part("step").addEventListener("click", () => {
    pause();
    advance(1);
  });
  part("reset").addEventListener("click", restart);
  restart();
  draw.keepFresh(part("landscape"), () => swarm && show());
})();
