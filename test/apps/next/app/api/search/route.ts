import type { NextRequest } from 'next/server';
import { routeHandler } from 'reqwell/next';
import { answerSearch } from '@/lib/probe';

export const POST = routeHandler((request: NextRequest) => answerSearch(request.cookies.get('session')?.value));
