import { answerLogin } from '$lib/probe';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = ({ url }) => answerLogin(url.searchParams.get('name'));
