<template>
  <div>
    <TheControls />
    <OneProbe name="other" />
    <ClientOnly><TheSearch /></ClientOnly>
  </div>
</template>
