// The parts of each algorithm, under its name in the protocol.

import { SPANNER3_PROFILES, SPANNER5_PROFILES } from "./profiles.js";
import { Spanner3 } from "./spanner3.js";
import { Spanner5 } from "./spanner5.js";
import { spanner3Tape, spanner5Tape } from "./tape.js";

export const ALGORITHMS = {
  spanner3: { Lca: Spanner3, profiles: SPANNER3_PROFILES, drawTape: spanner3Tape },
  spanner5: { Lca: Spanner5, profiles: SPANNER5_PROFILES, drawTape: spanner5Tape },
};
