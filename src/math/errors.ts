/** What kind of mistake an {@link ImpingeError} reports. */
export type ImpingeErrorCode = 'INVALID_ARGUMENT' | 'INVALID_STATE' | 'NOT_INITIALIZED' | 'UNSUPPORTED';

/** Bad input. The message names the argument and the fix, and the call that threw has changed nothing. */
export class ImpingeError extends Error {
  override readonly name = 'ImpingeError';
  readonly code: ImpingeErrorCode;

  constructor(code: ImpingeErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
