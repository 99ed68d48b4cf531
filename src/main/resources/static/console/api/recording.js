/** The requests that upload a recording. */
import { ApiError, apiUrl, keyHeader, request, retrying } from './client.js';

/** @import { Inspection, Problem } from './types.js' */
/** @import { Run } from '../data/run.js' */
/** @typedef {{format?: {timeUnit?: string}, [setting: string]: unknown}} Settings as in `POST /sessions` */
/** @typedef {{files: File[], session: Settings, smooth?: boolean}} Job */
/** @typedef {{stage: 'sending' | 'estimating' | 'receiving', bytes?: number, total?: number}} Progress */
/** @typedef {{url: string, headers: Record<string, string>, job: Job, span?: number}} WorkerTask */
/** @typedef {{progress: Progress} | {problem: Problem} | {run: Run}} WorkerReport */

/** @param {Job} job */
export function upload({ files, session }) {
  const form = new FormData();
  form.append('session', JSON.stringify(session));
  for (const file of files) form.append(files.length > 1 && /\.dat$/i.test(file.name) ? 'dat' : 'file', file);
  return form;
}

/** @param {Job} job */
const estimations = (job) => `/estimations?smooth=${Boolean(job.smooth)}`;

/**
 * @param {Job} job whose `session` holds what the user has settled
 * @param {AbortSignal} signal
 * @returns {Promise<Inspection>}
 */
export async function inspect(job, signal) {
  return (await request('/recordings/inspect', { method: 'POST', body: upload(job), signal })).json();
}

/**
 * The service's own table, whose stamps and digits have not been through JavaScript's numbers.
 * @param {Job} job
 */
export async function estimatesCsv(job) {
  const headers = { Accept: 'text/csv' };
  return (await request(estimations(job), { method: 'POST', body: upload(job), headers })).blob();
}

/**
 * Runs in a worker, since the reply to 100,000 frames is some 70 MB of JSON.
 * @param {Job} job
 * @param {number | undefined} span of the recording in seconds, as inspected
 * @param {(progress: Progress) => void} report
 * @param {AbortSignal} signal
 * @returns {Promise<Run>}
 */
export function estimate(job, span, report, signal) {
  return retrying(() => {
    signal.throwIfAborted();
    const worker = new Worker(new URL('estimate-worker.js', import.meta.url), { type: 'module' });
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      worker.onerror = (event) => reject(event.message ? new Error(event.message) : ApiError.unreachable());
      worker.onmessage = (/** @type {MessageEvent<WorkerReport>} */ { data }) => {
        if ('progress' in data) report(data.progress);
        else if ('problem' in data) reject(new ApiError(data.problem));
        else resolve(data.run);
      };
      /** @type {WorkerTask} */
      const task = { url: apiUrl(estimations(job)), headers: keyHeader(), job, span };
      worker.postMessage(task);
    }).finally(() => worker.terminate());
  });
}
