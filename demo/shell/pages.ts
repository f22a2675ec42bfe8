import { FRAMEWORK_NAMES, FRAMEWORKS, type FrameworkName } from './frameworks.ts';

export interface Page {
  path: string;
  /** Its name in the menu. */
  section: string;
  title: string;
  summary: string;
  framework: FrameworkName;
  component: string;
  /** The further files that drive it. */
  files: string[];
  /** The file that makes its client. Default: `api.ts`. */
  api?: string;
}

export const ROSTERS = FRAMEWORK_NAMES.map((framework): Page => ({
  path: `/roster/${framework}`,
  section: 'Roster',
  title: 'A list that matches the server',
  summary:
    'Search, filter, turn pages and edit a school of sample animals. The next page is loaded before you ask for it, and every write refreshes the rows on screen.',
  framework,
  component: 'Roster',
  files: ['StudentForm', 'Report'].map(FRAMEWORKS[framework].fileOf),
}));

export const PAGES: Page[] = [
  {
    path: '/club',
    section: 'Club',
    title: 'Screens that stay true with nothing declared',
    summary:
      'No read here names a write. Three plugins on the client do the work, and the inspector’s Invalidation tab says which one made each change.',
    framework: 'react',
    component: 'Club',
    files: [],
    api: 'club-api.ts',
  },
  ...ROSTERS,
  {
    path: '/feed',
    section: 'Feed',
    title: 'A feed that follows cursors',
    summary:
      'Load a few pages of sample sightings, then post one. The feed follows fresh cursors from the top, so no post is doubled or skipped.',
    framework: 'svelte',
    component: 'Feed',
    files: [],
  },
  {
    path: '/likes',
    section: 'Likes',
    title: 'Likes that show at once, and roll back',
    summary:
      'The server takes a second to answer, and refuses the closed idea. Like several in a row: only the refused one is taken back.',
    framework: 'solid',
    component: 'Likes',
    files: [],
  },
  {
    path: '/answer',
    section: 'Stream',
    title: 'An answer, as it is written',
    summary:
      'The question goes by POST, and a canned answer comes back a word at a time, as server-sent events. Stop closes the connection and keeps what has come.',
    framework: 'svelte',
    component: 'Answer',
    files: [],
    api: 'answer-api.ts',
  },
  {
    path: '/upload',
    section: 'Upload',
    title: 'Uploads with progress',
    summary:
      'Two files go at a time, each with its own progress, and each can be cancelled and sent again. The demo’s server reads slowly, counts the bytes and keeps none.',
    framework: 'vue',
    component: 'Upload',
    files: [],
  },
  {
    path: '/notes',
    section: 'Offline',
    title: 'Notes that survive going offline',
    summary:
      'Take the server offline, then add, edit and delete. Reload, or open a second tab. Bring it back, even losing answers, and each change is applied once, in order.',
    framework: 'react',
    component: 'Notes',
    files: ['react/use-notes.ts', 'react/server-panel.tsx'],
  },
];
