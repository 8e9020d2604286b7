import { describe, expect, test } from "vitest";
import { NO_PROPERTIES } from "../../../core/netlist/property.js";
import { loadCellModels } from "../../../flows/verify/models.js";
import { TARGETS } from "../../../targets/registry.js";

describe.each(TARGETS)("the models of $name", (target) => {
  test("elaborate to word-level cells, with the ports of their primitives", () => {
    const models = loadCellModels(target);
    const types = target.primitives.types().filter((type) => models.has(type));
    expect(types.length).toBeGreaterThan(10);
    for (const type of types) {
      const model = models.modelOf({ type, parameters: NO_PROPERTIES });
      expect(model.nodesOf("instance"), type).toEqual([]);
      const namesOf = ({ ports }) => ports.map(({ name }) => name).sort();
      expect(namesOf(model), type).toEqual(namesOf(target.primitives(type)));
    }
  });
});
