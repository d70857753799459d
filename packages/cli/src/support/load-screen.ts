/**
 * Imports a module that draws with ink. React picks its build as it loads, and the one for development keeps a record
 * of every frame, which a dashboard left open for days cannot afford.
 */
export async function loadScreen<T>(load: () => Promise<T>): Promise<T> {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = 'production';
  try {
    return await load();
  } finally {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  }
}
