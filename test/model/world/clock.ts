/** More than a double click or an app's code lasts. No lifetime is a multiple of it. */
export const STEP_SECONDS = 37;

/** Owes nothing to real time, so a slow machine takes the same steps as a fast one. */
export class StepClock {
  /** When this step began. */
  time = Math.floor(Date.now() / 1000) * 1000;
  private readings = 0;

  /** It creeps on within a step, so that what happens later has a later time. */
  readonly now = () => this.time + Math.min(this.readings++, 999);

  /** By whole steps, so that nothing is ever exactly as old as it may get. */
  advance(seconds = STEP_SECONDS) {
    this.time += Math.ceil(seconds / STEP_SECONDS) * STEP_SECONDS * 1000;
    this.readings = 0;
  }
}
