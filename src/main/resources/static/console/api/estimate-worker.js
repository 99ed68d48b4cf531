/** Uploads a recording and makes columns of the reply. It uses XMLHttpRequest, as `fetch` reports no upload's progress. */
import { runOf } from '../data/run.js';
import { ApiError } from './client.js';
import { upload } from './recording.js';

onmessage = ({ data: { url, headers, job, span } }) => {
  const call = new XMLHttpRequest();
  call.open('POST', url);
  call.responseType = 'json';
  for (const [name, value] of Object.entries(headers)) call.setRequestHeader(name, value);
  call.upload.onprogress = ({ loaded, total }) => postMessage({ progress: { stage: 'sending', bytes: loaded, total } });
  call.upload.onload = () => postMessage({ progress: { stage: 'estimating' } });
  call.onprogress = ({ loaded }) => postMessage({ progress: { stage: 'receiving', bytes: loaded } });
  call.onerror = () => postMessage({ problem: ApiError.unreachable(true).problem });
  call.onload = () => {
    const reply = call.response;
    if (call.status !== 200 || !reply) return postMessage({ problem: ApiError.of(call.status, reply).problem });
    postMessage({ run: runOf(reply, { span, timeUnit: job.session.format?.timeUnit }) });
  };
  call.send(upload(job));
};
