import type { Content } from "../content";

/** The build defines this. */
declare const CONTENT: Content;

export const content = CONTENT;
