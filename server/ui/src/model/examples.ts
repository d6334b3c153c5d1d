// The built-in problems. All figures but the paper's are made up.
import { create } from "@bufbuild/protobuf";
import { GroupSchema, ProblemSchema } from "../schema";
import type { Source } from "./draft";

export const examples: Record<string, () => Omit<Source, "title">> = {
  "The paper’s example": paper,
  "Crops and water": crops,
  "A line-up with quotas": lineUp,
  "Offers to 10,000 customers": offers,
  "100,000 items": large,
};

export function example(title: string): Source {
  return { title, ...examples[title]() };
}

function paper(): Omit<Source, "title"> {
  return {
    about: "The worked example of Won’s paper. Each item has a value and a weight, and can be taken in part: the amounts add up to 1.6.",
    problem: create(ProblemSchema, { values: [2, 8, 7, 10, 5, 11], weights: [2, 3, 5, 5, 6, 7], budget: 9.5, count: 1.6 }),
  };
}

function crops(): Omit<Source, "title"> {
  const table: [name: string, profit: number, water: number][] = [
    ["Millet", 9, 22], ["Lentils", 17, 27], ["Barley", 12, 36], ["Beans", 27, 38], ["Wheat", 19, 49], ["Onions", 41, 47],
    ["Potatoes", 46, 60], ["Maize", 29, 66], ["Tomatoes", 58, 72], ["Cotton", 38, 88], ["Melons", 52, 93], ["Rice", 47, 118],
  ];
  return {
    about: "A made-up farm has five plots, and at most one plot for each crop. Value is a plot’s profit and weight is the water it needs.",
    problem: create(ProblemSchema, {
      names: table.map((row) => row[0]),
      values: table.map((row) => row[1]),
      weights: table.map((row) => row[2]),
      budget: 260,
      count: 5,
    }),
  };
}

function lineUp(): Omit<Source, "title"> {
  const groups = [
    { name: "QB", count: 1 },
    { name: "RB", minCount: 2, maxCount: 3 },
    { name: "WR", minCount: 3, maxCount: 4 },
    { name: "TE", minCount: 1, maxCount: 2 },
    { name: "DST", count: 1 },
  ];
  const pools = [
    { players: 6, lowest: 5200, highest: 8400, points: 3.1 },
    { players: 10, lowest: 4000, highest: 9200, points: 2.5 },
    { players: 12, lowest: 3400, highest: 8800, points: 2.4 },
    { players: 6, lowest: 2800, highest: 7000, points: 2.2 },
    { players: 5, lowest: 2200, highest: 3900, points: 2.3 },
  ];
  const problem = create(ProblemSchema, { groups, budget: 50000, count: 9, wholeItems: true });
  const random = seeded(7);
  const teams = ["Summit", "Prairie", "Delta", "Canyon", "Harbor"];
  const table = ["name,position,team,points,salary"];
  pools.forEach(({ players, lowest, highest, points }, group) => {
    for (let k = 0; k < players; k++) {
      const salary = 100 * Math.round((highest - ((highest - lowest) * k) / (players - 1)) / 100);
      const value = Math.round((salary / 100) * points * (0.75 + 0.45 * random())) / 10;
      const [position, team] = [groups[group].name, teams[(k + group) % teams.length]];
      const name = `${team} ${position}${Math.floor(k / teams.length) + 1}`;
      table.push([name, position, team, value, salary].join(","));
      problem.names.push(name);
      problem.values.push(value);
      problem.weights.push(salary);
      problem.itemGroups.push(group);
    }
  });
  const request = { content: new TextEncoder().encode(table.join("\n")), valueColumn: "points", weightColumn: "salary", groupColumn: "position" };
  return {
    about: "Nine made-up players under a salary cap, with a quota for each position and a cap on each team. Value is points and weight is salary.",
    problem,
    file: { request, rows: problem.values.map((_, item) => item + 2) },
    lines: [{ kind: "rules", text: "count <= 2 per team" }],
  };
}

function offers(): Omit<Source, "title"> {
  const kinds: [name: string, fixedCost: number, discount: number, lift: number][] = [
    ["email", 0.2, 0, 0.02], ["free shipping", 4.9, 0, 0.16], ["10% off", 0, 0.1, 0.25], ["20% off", 0, 0.2, 0.36],
  ];
  const problem = create(ProblemSchema, { budget: 30_000 });
  const random = seeded(3);
  for (let customer = 0; customer < 10_000; customer++) {
    const spend = 20 + 160 * random() * random();
    problem.groups.push(create(GroupSchema, { name: `C${customer + 1}`, maxCount: 1 }));
    for (const [name, fixedCost, discount, lift] of kinds) {
      problem.names.push(name);
      problem.values.push(Math.round(100 * spend * lift * (random() + random())) / 100);
      problem.weights.push(Math.round(100 * (fixedCost + discount * spend)) / 100);
      problem.itemGroups.push(customer);
    }
  }
  return { about: "Each made-up customer gets one of four offers at most. Value is the extra revenue expected and weight is the offer’s cost.", problem };
}

function large(): Omit<Source, "title"> {
  const problem = create(ProblemSchema, { budget: 10_000_000, count: 25_000 });
  const random = seeded(1);
  const bell = (): number => (random() + random() + random()) / 3;
  for (let item = 0; item < 100_000; item++) {
    const weight = 1000 * bell();
    problem.weights.push(Math.round(1000 * weight) / 1000);
    problem.values.push(Math.round(1000 * (0.04 * weight + 70 * bell())) / 1000);
  }
  return { about: "Generated items, of which the heavier tend to be worth more.", problem };
}

/** Park and Miller's generator, so that an example is the same on every visit. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
