import { expect, test } from "vitest";
import { allCommands, namesOf } from "../../flows/commands/registry.js";
import { commandReference } from "../../flows/reference.js";

test("the reference page is what the option tables say (npm run docs rewrites it)", async () => {
  await expect(await commandReference()).toMatchFileSnapshot("../../docs/commands.md");
});

test("no two commands share a name", async () => {
  const names = (await allCommands()).flatMap(namesOf);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});
