/** Waits for something that the test's own process can see. */
export async function until(condition, describe = () => String(condition)) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 1800) throw new Error(`Gave up waiting for ${describe()}`);
    await new Promise((wake) => setTimeout(wake, 50));
  }
}
