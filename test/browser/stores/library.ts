export * from 'reqwell';
export * from 'reqwell/storage';
