import type { NextRequest } from 'next/server';
import { routeHandler } from 'reqwell/next';
import { answerLogin } from '@/lib/probe';

export const POST = routeHandler((request: NextRequest) => answerLogin(request.nextUrl.searchParams.get('name')));
