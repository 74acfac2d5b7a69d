export const MAX_METADATA_BYTES = 256 * 1024;

/** Of the base64 text, as it is posted. */
export const MAX_RESPONSE_BYTES = 256 * 1024;
