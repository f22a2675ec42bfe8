import Redis from 'ioredis';
import { createClient } from 'redis';
import { redisStorage } from 'reqwell/server';

redisStorage(new Redis());
redisStorage(createClient());
