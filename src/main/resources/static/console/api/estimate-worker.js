/** Uploads a recording and makes columns of the reply. It uses XMLHttpRequest, as `fetch` reports no upload's progress. */
import { runOf } from '../data/run.js';
import { ApiError } from './client.js';
import { upload } from './recording.js';

/** @import { WorkerReport, WorkerTask } from './recording.js' */

/** @param {WorkerReport} report */
const tell = (report) => postMessage(report);

onmessage = (/** @type {MessageEvent<WorkerTask>} */ { data: { url, headers, job, span } }) => {
  const call = new XMLHttpRequest();
  call.open('POST', url);
  call.responseType = 'json';
  for (const [name, value] of Object.entries(headers)) call.setRequestHeader(name, value);
  call.upload.onprogress = ({ loaded, total }) => tell({ progress: { stage: 'sending', bytes: loaded, total } });
  call.upload.onload = () => tell({ progress: { stage: 'estimating' } });
  call.onprogress = ({ loaded }) => tell({ progress: { stage: 'receiving', bytes: loaded } });
  call.onerror = () => tell({ problem: ApiError.unreachable(true).problem });
  call.onload = () => {
    const reply = call.response;
    if (call.status !== 200 || !reply) return tell({ problem: ApiError.of(call.status, reply).problem });
    tell({ run: runOf(reply, { span, timeUnit: job.session.format?.timeUnit }) });
  };
  call.send(upload(job));
};
