import { Prefetch } from 'reqwell/next';
import { getTodos, getUser, PAGE_SIZE } from '@/lib/api';
import { Account } from './account';
import { Todos } from './todos';

export default function Page() {
  return (
    <Prefetch methods={[getUser(), getTodos(1, PAGE_SIZE)]}>
      <Account />
      <Todos />
    </Prefetch>
  );
}
