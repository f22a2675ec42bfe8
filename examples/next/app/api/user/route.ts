import type { NextRequest } from 'next/server';

export const GET = (request: NextRequest) => Response.json({ name: request.cookies.get('session')?.value ?? null });
