import { answerSearch } from '$lib/probe';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = ({ cookies }) => answerSearch(cookies.get('session'));
