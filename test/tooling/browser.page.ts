import { ImpingeError } from 'impinge';

export const errorCode = () => new ImpingeError('UNSUPPORTED', '').code;

export const doubled = (values: Float32Array) => values.map((value) => 2 * value);

export const hasAdapter = async () => Boolean(await navigator.gpu?.requestAdapter());

export const complain = (text: string) => console.error(text);

export const reaches = (url: string) =>
  fetch(url, { mode: 'no-cors' }).then(
    () => true,
    () => false,
  );
