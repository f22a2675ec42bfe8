import type { IncomingMessage } from 'node:http';
import { CLASSES, NewStudent, StudentQuery } from '../schemas.ts';
import { check, HttpError, readBody, type Routes } from './route.ts';
import { createTable } from './table.ts';

const TRAITS = ['Brave', 'Clever', 'Gentle', 'Quick'];
const ANIMALS = ['Otter', 'Heron', 'Badger', 'Lynx', 'Wren', 'Fox', 'Newt'];

const SAMPLES = Array.from({ length: TRAITS.length * ANIMALS.length }, (_, index) => ({
  name: `${TRAITS[index % TRAITS.length]} ${ANIMALS[index % ANIMALS.length]}`,
  class: CLASSES[index % CLASSES.length]!,
  score: 52 + (index % CLASSES.length) * 6 + ((index * 17) % 37),
}));

const TRIES_PER_REPORT = 3;

export const studentRoutes = (): Routes => {
  const students = createTable('student', SAMPLES);
  let reportTries = 0;

  const readStudent = async (request: IncomingMessage, id?: number) => {
    const student = await readBody(NewStudent, request);
    if (students.all().some(other => other.name === student.name && other.id !== id)) {
      throw new HttpError(409, `${student.name} is already on the roster.`);
    }
    return student;
  };

  const averageOf = (className: string) => {
    const members = students.all().filter(student => student.class === className);
    return Math.round(members.reduce((sum, { score }) => sum + score / members.length, 0));
  };

  return {
    'GET /students'({ query }) {
      const { page, pageSize, search, class: className } = check(StudentQuery, query);
      const found = students
        .all()
        .filter(student => student.name.toLowerCase().includes(search.trim().toLowerCase()))
        .filter(student => !className || student.class === className)
        .reverse();
      return { data: found.slice((page - 1) * pageSize, page * pageSize), total: found.length };
    },
    'POST /students': async ({ request }) => students.add(await readStudent(request)),
    'PUT /students/:id': async ({ id, request }) => students.update(id, await readStudent(request, id)),
    'DELETE /students/:id': ({ id }) => students.remove(id),
    'GET /report'() {
      if (++reportTries % TRIES_PER_REPORT) throw new HttpError(503, 'The report service is busy.');
      return CLASSES.map(className => ({ class: className, average: averageOf(className) }));
    },
  };
};
