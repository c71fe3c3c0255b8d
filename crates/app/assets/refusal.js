// Faults that are shown to the user.

/** `problem` has a message, and perhaps a code, a hint, a setting or a cell. With no code, it is worth trying again. */
export class Refusal extends Error {
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/** What to tell the user of any error. */
export function problemOf(error) {
  return error instanceof Refusal ? error.problem : { message: "something went wrong in the page", hint: "what you entered is still here, so try again" };
}
