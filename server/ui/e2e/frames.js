// Prints how smooth the page is with 100,000 items: the time between frames, and tasks of 50 ms or more.
import { openPage, startBrowser, startServer } from "./harness.js";

const RUNS = 3;

/** Runs in the page. */
function record() {
  const log = { frames: [], tasks: [] };
  new PerformanceObserver((list) => log.tasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    log.frames.push(now - last);
    last = now;
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
  globalThis.takeLog = () => ({ frames: log.frames.splice(0), tasks: log.tasks.splice(0) });
}

async function sweep(page, id, held) {
  const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
  await page.mouse.move(x + 0.2 * width, y + height / 2);
  if (held) await page.mouse.down();
  for (const to of [0.95, 0.2]) await page.mouse.move(x + to * width, y + height / 2, { steps: 60 });
  await page.mouse.up();
}

const activities = {
  "loading and streaming": async (page) => {
    await page.selectOption("#example", "100,000 items");
    await page.waitForFunction(() => /^\d\d,\d{3} pivots$/.test(document.getElementById("walk-status").textContent), null, { polling: 50 });
  },
  scrubbing: (page) => sweep(page, "scrubber", true),
  playing: async (page) => {
    await page.click("#play");
    await page.waitForTimeout(2000);
    await page.click("#play");
  },
  "dragging the budget": (page) => sweep(page, "curve-plot", true),
  "pointing at items": (page) => sweep(page, "items-plot", false),
};

const browser = await startBrowser();
const server = await startServer();
const logs = Object.fromEntries(Object.keys(activities).map((name) => [name, []]));
try {
  for (let run = 0; run < RUNS; run++) {
    let close;
    const page = await openPage({ after: (cleanUp) => (close = cleanUp) }, browser, server.url);
    await page.shows("objective", "16.75");
    await page.evaluate(record);
    for (const [name, activity] of Object.entries(activities)) {
      await page.evaluate(() => globalThis.takeLog());
      await activity(page);
      logs[name].push(await page.evaluate(() => globalThis.takeLog()));
    }
    await close();
  }
} finally {
  await browser.close();
  await server.stop();
}

console.log(`| ${RUNS} runs | seconds a run | median frame | 95th percentile | longest frame | tasks over 50 ms, a run |\n|---|---|---|---|---|---|`);
for (const [name, runs] of Object.entries(logs)) {
  const frames = runs.flatMap((log) => log.frames).sort((a, b) => a - b);
  const at = (share) => `${frames[Math.floor(share * (frames.length - 1))].toFixed(0)} ms`;
  const seconds = frames.reduce((sum, ms) => sum + ms) / 1000 / RUNS;
  console.log(`| ${name} | ${seconds.toFixed(1)} | ${at(0.5)} | ${at(0.95)} | ${at(1)} | ${(runs.flatMap((log) => log.tasks).length / RUNS).toFixed(1)} |`);
}
