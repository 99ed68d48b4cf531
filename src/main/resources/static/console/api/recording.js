/** The requests that upload a recording. */
import { ApiError, apiUrl, keyHeader, request, retrying } from './client.js';

/** @import { Inspection } from './types.js' */
/** @import { Run } from '../data/run.js' */
/** @typedef {{files: File[], session: Record<string, any>, smooth?: boolean}} Job */
/** @typedef {{stage: 'sending' | 'estimating' | 'receiving', bytes?: number, total?: number}} Progress */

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
      worker.onmessage = ({ data }) => {
        if (data.progress) report(data.progress);
        else if (data.problem) reject(new ApiError(data.problem));
        else resolve(data.run);
      };
      worker.postMessage({ url: apiUrl(estimations(job)), headers: keyHeader(), job, span });
    }).finally(() => worker.terminate());
  });
}
