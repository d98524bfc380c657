/** The bundler puts in the crate's version and the worker's script. */
declare const VERSION: string;
declare const WORKER_SOURCE: string;

declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.txt" {
  const text: string;
  export default text;
}
