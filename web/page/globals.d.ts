/** The worker's script, put in by the bundler. */
declare const WORKER_SOURCE: string;

declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.txt" {
  const text: string;
  export default text;
}
