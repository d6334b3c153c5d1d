// Whole items beside the walk, and the next best choices.
import assert from "node:assert/strict";
import { test } from "node:test";
import { knapwalk, startBoth } from "./harness.js";

const { open } = await startBoth();

test("the line-up meets its quotas, and agrees with the command line", async (t) => {
  const page = await open(t);
  await page.selectOption("#example", "A line-up with quotas");
  await page.shows("verdict", /^No choice of whole items is better. The LP of the walk reaches/);
  await page.shows("walk-note", /items can be split and the rules are left out/);
  assert.match((await page.rows("chosen")).map((row) => row[1]).join(" "), /^QB (RB ){2,3}(WR ){3,4}(TE ){1,2}DST$/);
  const problem = await page.download("save-problem");
  assert.equal(await page.download("save-answer"), knapwalk(["solve", "-", "--output", "csv"], problem));
});

test("whole items change the answer and leave the walk as it is", async (t) => {
  const page = await open(t, { tolerate: /status of 400/ });
  await page.check("#whole");
  await page.shows("notice-text", /count: 1.6/);
  await page.fill("#count", "2");
  await page.shows("objective", "18");
  await page.showsRows("chosen", [["2", "1", "8", "3"], ["4", "1", "10", "5"]]);
  // The LP spends the spare 1.5 on moving from item 2 to item 6, at 0.75 a unit.
  await page.shows("verdict", /The LP of the walk reaches 19.125/);
});

test("the next best choices come in order, to the last", async (t) => {
  const page = await open(t);
  const problem = { values: [8, 4, 2, 1], weights: [1, 1, 1, 1], budget: 4, minCount: 0, wholeItems: true };
  await page.upload("powers.json", JSON.stringify(problem));
  for (let value = 15; value > 0; value--) {
    await page.shows("objective", String(value));
    await page.shows("rank", `Choice ${16 - value}`);
    await page.click("#worse");
  }
  await page.shows("rank", "Choice 16, the last");
  await page.shows("verdict", "This choice is 15 behind the best.");
  assert.ok(await page.isDisabled("#worse"));
  await page.click("#better");
  await page.showsRows("chosen", [["4", "1", "1", "1"]]);

  await page.fill("#differ", "2");
  await page.shows("objective", "15");
  await page.click("#worse");
  await page.shows("objective", "12");
});

test("a group column gets quotas, and an impossible one is named", async (t) => {
  const page = await open(t, { tolerate: /status of 400/ });
  await page.upload("menu.csv", "name,value,weight,course\nSoup,4,1,starter\nSalad,3,1,starter\nStew,9,3,main\nPie,8,2,main\n");
  await page.selectOption("#group_column", "course");
  await page.shows("upload-preview .head", /Group$/);
  await page.click("#upload-use");
  await page.fill("#budget", "10");
  await page.shows("objective", "24");
  await page.cell("At most in row 1").fill("1");
  await page.cell("At most in row 2").fill("1");
  await page.shows("objective", "13");

  await page.cell("At least in row 2").fill("3");
  await page.shows("notice-text", /groups, row 2: /);
  await page.cell("At most in row 2").fill("");
  await page.shows("verdict", /^Group main has too few items/);
  await page.cell("Group in row 2").fill("main");
  await page.keyboard.press("Enter");
  await page.shows("objective", "24");
});

test("a saved problem keeps its groups as they were written", async (t) => {
  const page = await open(t);
  const groups = [{ name: "a", count: 1 }, { maxCount: 2 }, { name: "unused", minCount: 0 }];
  const saved = { values: [5, 4, 3], weights: [2, 1, 1], budget: 4, upperBounds: [1, 1, 3], groups, itemGroups: [0, 0, 1], wholeItems: true };
  await page.upload("saved.json", JSON.stringify(saved));
  await page.shows("objective", "11");
  assert.deepEqual(JSON.parse(await page.download("save-problem")), saved);
});
