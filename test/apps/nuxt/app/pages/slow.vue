<template>
  <div>
    <TheControls />
    <OneProbe name="uncached" />
    <SlowPart>
      <OneProbe name="outer" />
      <OneProbe name="slow" />
    </SlowPart>
    <ClientOnly><OneProbe name="late" /></ClientOnly>
    <TheAccount />
  </div>
</template>
