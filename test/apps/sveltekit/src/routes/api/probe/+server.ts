import { json } from '@sveltejs/kit';
import { answerProbe } from '$lib/probe';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ url, cookies }) =>
  json(await answerProbe(url.searchParams.get('name'), cookies.get('session')));
