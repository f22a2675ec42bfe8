import type { NextRequest } from 'next/server';
import { routeHandler } from 'reqwell/next';
import { enter } from '@/lib/probe';

export const POST = routeHandler(
  async (request: NextRequest) =>
    new Response(null, { status: 303, headers: { location: await enter(request.nextUrl.searchParams.get('name')) } }),
);
