import { redirect } from '@sveltejs/kit';
import { enter } from '$lib/probe';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ url }) => redirect(303, await enter(url.searchParams.get('name')));
