/** Runs a user's callback so that its failure, sync or async, is reported and breaks nothing else. */
export const isolate = async (callback: () => unknown): Promise<void> => {
  try {
    await callback();
  } catch (error) {
    console.error(error);
  }
};

export const ignore = (): void => {};
