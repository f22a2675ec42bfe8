// Twenty calls of GitHub's API, each with a field of its data that is read.
const repo = { owner: 'octocat', repo: 'hello' };
const issue = { ...repo, issue_number: 1 };
const pull = { ...repo, pull_number: 1 };

/** @type {[verb: string, route: string, parts: object, field: string][]} */
export const CALLS = [
  ['Get', '/user', {}, '.login'],
  ['Get', '/users/{username}', { path: { username: 'octocat' } }, '.login'],
  ['Get', '/user/repos', { query: { sort: 'updated', per_page: 50 } }, '[0]?.name'],
  ['Get', '/orgs/{org}/members', { path: { org: 'github' }, query: { role: 'admin' } }, '[0]?.login'],
  ['Get', '/search/repositories', { query: { q: 'http' } }, '.total_count'],
  ['Get', '/repos/{owner}/{repo}', { path: repo }, '.full_name'],
  ['Get', '/repos/{owner}/{repo}/commits', { path: repo, query: { page: 2 } }, '[0]?.sha'],
  ['Get', '/repos/{owner}/{repo}/issues', { path: repo, query: { state: 'open' } }, '[0]?.title'],
  ['Get', '/repos/{owner}/{repo}/issues/{issue_number}', { path: issue }, '.title'],
  ['Get', '/repos/{owner}/{repo}/pulls', { path: repo, query: { state: 'closed' } }, '[0]?.number'],
  ['Get', '/repos/{owner}/{repo}/pulls/{pull_number}', { path: pull }, '.merged'],
  ['Get', '/repos/{owner}/{repo}/actions/runs', { path: repo }, '.workflow_runs[0]?.id'],
  ['Post', '/repos/{owner}/{repo}/issues', { path: repo, body: { title: 'A bug' } }, '.number'],
  ['Post', '/repos/{owner}/{repo}/issues/{issue_number}/comments', { path: issue, body: { body: 'Thanks' } }, '.id'],
  ['Post', '/repos/{owner}/{repo}/pulls', { path: repo, body: { head: 'fix', base: 'main' } }, '.number'],
  ['Post', '/gists', { body: { files: { 'a.txt': { content: 'a' } } } }, '.id'],
  ['Patch', '/repos/{owner}/{repo}/issues/{issue_number}', { path: issue, body: { state: 'closed' } }, '.state'],
  [
    'Put',
    '/repos/{owner}/{repo}/pulls/{pull_number}/merge',
    { path: pull, body: { merge_method: 'squash' } },
    '.merged',
  ],
  ['Put', '/repos/{owner}/{repo}/topics', { path: repo, body: { names: ['http'] } }, '.names'],
  [
    'Delete',
    '/repos/{owner}/{repo}/issues/{issue_number}/labels/{name}',
    { path: { ...issue, name: 'bug' } },
    '[0]?.name',
  ],
];
