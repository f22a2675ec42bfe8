import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createClient } from 'reqwell';
import { useUploader } from 'reqwell/react';
import { adapterXhr } from 'reqwell/xhr';

const client = createClient({ requestAdapter: adapterXhr() });
const mode = new URLSearchParams(location.search).get('mode');

const send = given => {
  const files = [given].flat();
  const form = new FormData();
  for (const { file, name } of files) form.append('files', file, name);
  return client.Post('/files', form, { params: { first: files[0].name } });
};

const drawing = () => {
  const canvas = Object.assign(document.createElement('canvas'), { width: 30, height: 20 });
  canvas.getContext('2d').fillRect(0, 0, 10, 10);
  return canvas;
};

const Uploader = () => {
  const { fileList, progress, appendFiles, upload } = useUploader(send, { mode, localLink: true });
  const takeFrom = input => {
    void appendFiles(input.files);
    // As apps do, so that the same file can be chosen again. It empties the FileList.
    input.value = '';
  };
  const openDialog = async () => (window.addedByDialog = await appendFiles({ multiple: true, accept: '.txt' }));
  return (
    <>
      <input type="file" aria-label="Files" multiple onChange={event => takeFrom(event.target)} />
      <button onClick={openDialog}>Browse</button>
      <button onClick={() => appendFiles({ file: drawing() })}>Draw</button>
      <button onClick={() => upload()}>Upload</button>
      <output>
        {JSON.stringify({
          progress,
          items: fileList.map(({ file, status, progress: own }) => ({ name: file.name, status, ...own })),
        })}
      </output>
      {fileList.map(({ id, file, src }) => file.type === 'image/png' && <img key={id} src={src} alt={file.name} />)}
    </>
  );
};

createRoot(document.querySelector('main')).render(
  <StrictMode>
    <Uploader />
  </StrictMode>,
);
