// Rules in the command line's words, and locking items with a click.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, knapwalk, startBoth } from "./harness.js";

const { open } = await startBoth();

const SQUAD = "name,value,weight,club,position\nAda,9,3,Reds,G/F\nBo,8,3,Reds,G\nCy,7,3,Reds,F\nDi,5,2,Blues,G\nEd,2,1,Blues,F\n";

/** Two whole players of the five, within a budget of 9. */
async function openSquad(t, group) {
  const page = await open(t, { tolerate: /status of 400/ });
  await page.upload("squad.csv", SQUAD);
  if (group) await page.selectOption("#group_column", group);
  await page.shows("upload-preview .head", group ? /Group$/ : /Weight$/);
  await page.click("#upload-use");
  await page.fill("#budget", "9");
  await page.selectOption("#count-kind", "exactly");
  await page.fill("#count", "2");
  await page.check("#whole");
  await page.shows("objective", "17");
  return page;
}

async function addRule(page, number, text) {
  await page.click("#add-rule");
  await page.cell(`Rule ${number}`).fill(text);
}

const showsNames = (page, names) => eventually(async () => assert.deepEqual((await page.rows("chosen")).map((row) => row[0]), names));

test("a rule changes the answer, shows its use, and is saved with the problem", async (t) => {
  const page = await openSquad(t);
  await addRule(page, 1, "count <= 1 per club");
  await showsNames(page, ["Ada", "Di"]);
  await page.shows("uses", /count <= 1 per clubReds: 1, at the limit/);
  assert.equal(JSON.parse(knapwalk(["solve", "-", "--output", "json"], await page.download("save-problem"))).objective, 14);

  await addRule(page, 2, "count >= 2 where club=Reds");
  await page.shows("verdict", /^No choice meets “count <= 1 per club.*” and “count >= 2 where club=Reds”/);
  await page.cell("Remove rule 1").click();
  await page.shows("objective", "17");

  await page.cell("Rule 1").fill("sum weight <= 4");
  await page.fill("#budget", "");
  await showsNames(page, ["Ada", "Ed"]);
});

test("a mistake is pointed at, and nothing stale can be saved", async (t) => {
  const page = await openSquad(t);
  await addRule(page, 1, "count <= 1 per clbu");
  await page.shows("rule-fault mark", "clbu");
  await page.shows("rule-fault", /club/);
  assert.equal(await page.cell("Rule 1").getAttribute("aria-invalid"), "true");
  for (const id of ["save-answer", "save-problem"]) assert.ok(await page.isDisabled(`#${id}`), id);
});

test("a click locks an item or leaves it out, and another undoes it", async (t) => {
  const page = await openSquad(t);
  await page.cell("Leave out Ada").click();
  await showsNames(page, ["Bo", "Cy"]);
  await page.cell("Leave out Cy").click();
  await showsNames(page, ["Bo", "Di"]);
  await page.cell("Lock row 5").click();
  await showsNames(page, ["Bo", "Ed"]);
  assert.equal(await page.cell("Lock Ed").getAttribute("aria-pressed"), "true");
  await page.cell("Leave out row 1").click();
  await showsNames(page, ["Ada", "Ed"]);

  await page.cell("Remove row 1").click();
  await showsNames(page, ["Bo", "Ed"]);
});

test("edited items never get rules from the file as it was", async (t) => {
  const page = await openSquad(t);
  await addRule(page, 1, "count <= 1 per club");
  await page.shows("objective", "14");
  await page.cell("Value in row 2").fill("20");
  await page.shows("rule-fault mark", "club");
  await page.click("#undo-edits");
  await page.locator("#rule-fault").waitFor({ state: "hidden" });
  await page.shows("objective", "14");
  assert.equal(await page.cell("Value in row 2").inputValue(), "8");
});

test("with a separator, an item fills either group, and the answer names its slot", async (t) => {
  const page = await openSquad(t, "position");
  await page.fill("#separator", "/");
  await eventually(async () => assert.deepEqual(await page.locator("#quota-table td:first-child").allTextContents(), ["G", "F"]));
  await page.cell("At most in row 1").fill("1");
  await page.click("#copy-quota");
  await eventually(async () => assert.deepEqual((await page.rows("chosen")).map((row) => row.slice(0, 2)), [["Ada", "F"], ["Bo", "G"]]));
});

test("a saved problem's constraints follow their items, and need no weights", async (t) => {
  const page = await open(t);
  const constraints = [{ name: "either", items: [1, 2], max: 1 }, { coefficients: [1, 1, 1, 5], max: 4 }];
  const saved = { values: [1, 5, 4, 10], lowerBounds: [1, 0, 0, 0], constraints };
  await page.upload("saved.json", JSON.stringify(saved));
  await page.shows("objective", "10");
  await page.shows("walk-note", /nothing to walk/);
  assert.deepEqual(JSON.parse(await page.download("save-problem")), saved);
  await page.cell("Remove row 1").click();
  await page.shows("objective", "11");
});

test("an answer that takes one name twice gets a note", async (t) => {
  const page = await open(t);
  await page.upload("twice.json", JSON.stringify({ names: ["Ada", "Ada", "Bo"], values: [3, 2, 1], weights: [1, 1, 1], budget: 2, count: 2 }));
  await page.shows("answer-notes", /Ada/);
});
