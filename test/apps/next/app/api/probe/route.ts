import type { NextRequest } from 'next/server';
import { answerProbe } from '@/lib/probe';

export const GET = async ({ nextUrl, cookies }: NextRequest) =>
  Response.json(await answerProbe(nextUrl.searchParams.get('name'), cookies.get('session')?.value));
