// The service serves uPlot from a WebJar. Its types come from the npm package of the same version.
export { default } from 'uplot';
